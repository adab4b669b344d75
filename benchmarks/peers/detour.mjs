// Walks one crowd with DetourCrowd. The argument names a JSON file that detour.py has written.
import { readFileSync } from "node:fs";
import { Crowd, init } from "recast-navigation";
import { generateSoloNavMesh } from "recast-navigation/generators";

// Anticipate turns, avoid obstacles, and both kinds of shortcut: the defaults of RecastDemo.
const FLAGS = 1 | 2 | 8 | 16;
// The ground is already shrunk by the radius, and no polygon needs to be split.
const BAKING = { cs: 0.05, ch: 0.1, walkableRadius: 0, walkableHeight: 10, maxEdgeLen: 0 };
// RecastDemo's "medium" quality, which samples fewer velocities than the library's default.
const SAMPLING = { velBias: 0.5, adaptiveDivs: 5, adaptiveRings: 2, adaptiveDepth: 2 };

const given = JSON.parse(readFileSync(process.argv[2], "utf8"));
const point = ([x, z]) => ({ x, y: 0, z });

await init();
const vertices = given.vertices.flatMap(([x, z]) => [x, 0, z]);
const triangles = given.polygons.flatMap(([a, b, c, d]) => [a, c, b, a, d, c]);
const baked = generateSoloNavMesh(vertices, triangles, BAKING);
if (!baked.success) throw new Error(baked.error);

const { radius, max_speed, max_force } = given.properties;
const crowd = new Crowd(baked.navMesh, { maxAgents: given.positions.length, maxAgentRadius: radius });
const sampling = crowd.raw.getObstacleAvoidanceParams(0);
Object.assign(sampling, SAMPLING, { horizTime: given.avoidance.horizon });
crowd.raw.setObstacleAvoidanceParams(0, sampling);
const agents = given.positions.map((position) =>
  crowd.addAgent(point(position), {
    radius,
    maxSpeed: max_speed,
    maxAcceleration: max_force,
    collisionQueryRange: given.avoidance.radius,
    pathOptimizationRange: 30 * radius,
    updateFlags: FLAGS,
  }),
);

for (let tick = 0; tick < given.warm_up; tick++) crowd.update(given.dt);
const ms = [];
for (let tick = 0; tick < given.ticks; tick++) {
  const began = performance.now();
  if (tick === 0) agents.forEach((agent, i) => agent.requestMoveTarget(point(given.targets[i])));
  crowd.update(given.dt);
  ms.push(performance.now() - began);
}
const ends = agents.map((agent) => agent.position()).map(({ x, z }) => [x, z]);
const polygons = baked.navMesh.getTile(0).header().polyCount();
console.log(JSON.stringify({ ms, ends, polygons }));
