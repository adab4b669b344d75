// Asks Yuka for forces, or times a flock. The argument names a JSON file that yuka.py has written.
import { readFileSync } from "node:fs";
import * as Yuka from "yuka";

// Yuka tests each cell of its grid for each query, so few large cells are faster than small ones.
const GRIDS = [2, 3, 4, 6, 8, 12];

const given = JSON.parse(readFileSync(process.argv[2], "utf8"));

function vehicle(position, velocity, maxSpeed) {
  const made = new Yuka.Vehicle();
  made.position.fromArray(position);
  made.velocity.fromArray(velocity);
  if (made.getSpeed()) made.lookAt(made.position.clone().add(made.velocity));
  made.maxSpeed = maxSpeed;
  return made;
}

function force({ behavior, agents, max_speed, number }) {
  const [own, ...others] = agents.map(([at, velocity]) => vehicle(at, velocity, max_speed));
  own.neighbors = others;
  const makers = {
    seek: () => new Yuka.SeekBehavior(others[0].position),
    flee: () => new Yuka.FleeBehavior(others[0].position, number),
    arrive: () => new Yuka.ArriveBehavior(others[0].position, number),
    pursue: () => new Yuka.PursuitBehavior(others[0]),
    evade: () => new Yuka.EvadeBehavior(others[0], Infinity),
    interpose: () => new Yuka.InterposeBehavior(others[0], others[1], number),
    separation: () => new Yuka.SeparationBehavior(),
    alignment: () => new Yuka.AlignmentBehavior(),
    cohesion: () => new Yuka.CohesionBehavior(),
  };
  return makers[behavior]().calculate(own, new Yuka.Vector3()).toArray([]);
}

function flock(cells, ticks, seconds) {
  const side = given.positions.reduce((most, position) => Math.max(most, ...position), 0);
  const size = side + 4 * given.radius;
  const manager = new Yuka.EntityManager();
  manager.spatialIndex = new Yuka.CellSpacePartitioning(size, size, size, cells, cells, cells);
  const rules = [Yuka.SeparationBehavior, Yuka.AlignmentBehavior, Yuka.CohesionBehavior];
  given.positions.forEach((position, index) => {
    const centered = position.map((number) => number - side / 2);
    const bird = vehicle(centered, given.velocities[index], given.properties.max_speed);
    bird.maxForce = given.properties.max_force;
    bird.updateNeighborhood = true;
    bird.neighborhoodRadius = given.radius;
    rules.forEach((Rule) => bird.steering.add(new Rule()));
    manager.add(bird);
  });
  const ms = [];
  const deadline = performance.now() + 1000 * seconds;
  let neighbors = 0;
  while (ms.length < ticks && (ms.length < 3 || performance.now() < deadline)) {
    const began = performance.now();
    manager.update(given.dt);
    ms.push(performance.now() - began);
    if (ms.length === 2) manager.entities.forEach((bird) => (neighbors += bird.neighbors.length));
  }
  return { ms, neighbors: neighbors / given.positions.length };
}

function fastestFlock() {
  const count = given.positions.length;
  const likely = GRIDS.filter((cells) => cells ** 6 > count / 2 && cells ** 4 < 4 * count);
  const trials = likely.map((cells) => Math.min(...flock(cells, given.warm_up, 0).ms));
  return flock(likely[trials.indexOf(Math.min(...trials))], given.ticks, given.seconds);
}

console.log(JSON.stringify(given.cases ? given.cases.map(force) : fastestFlock()));
