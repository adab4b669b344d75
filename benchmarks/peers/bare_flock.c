/* Flocking and nothing else, as fast as one thread of this processor goes: a floor to compare with.
 * Agents are sorted into cells each tick, and sixteen neighbours are tested at a time. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LANES 16
typedef float Floats __attribute__((vector_size(4 * LANES), aligned(4)));
typedef int Mask __attribute__((vector_size(4 * LANES)));
typedef float Half __attribute__((vector_size(2 * LANES)));
typedef float Quarter __attribute__((vector_size(LANES)));

/* The rows of the table, each `count + LANES` floats long. */
enum { X, Y, VX, VY, STATE_ROWS, FX = 2 * STATE_ROWS, FY, CELL };

static const Mask LANE = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

static inline Floats load(const float *first) { return *(const Floats *)first; }

static inline Floats where(Mask mask, Floats values) { return (Floats)(mask & (Mask)values); }

static inline float sum(Floats values) {
    union { Floats all; Half halves[2]; } wide = {values};
    union { Half all; Quarter halves[2]; } narrow = {wide.halves[0] + wide.halves[1]};
    Quarter four = narrow.halves[0] + narrow.halves[1];
    return (four[0] + four[2]) + (four[1] + four[3]);
}

static inline float limit(float x, float y, float length) {
    return fminf(1, length / sqrtf(x * x + y * y + 1e-12f));
}

/* Returns 0, or -1 if memory has run out. */
int flock_tick(float *table, int count, float radius, float speed, float force, float dt) {
    size_t row = (size_t)count + LANES;
    float *old = table, *sorted = table + STATE_ROWS * row;
    float *restrict x = sorted + X * row, *restrict y = sorted + Y * row;
    float *restrict vx = sorted + VX * row, *restrict vy = sorted + VY * row;
    float *restrict fx = table + FX * row, *restrict fy = table + FY * row;
    int *restrict cell = (int *)(table + CELL * row);

    float left = old[X * row], right = left, top = old[Y * row], bottom = top;
    for (int i = 0; i < count; i++) {
        left = fminf(left, old[X * row + i]), right = fmaxf(right, old[X * row + i]);
        top = fminf(top, old[Y * row + i]), bottom = fmaxf(bottom, old[Y * row + i]);
    }
    /* A border of empty cells spares every test for the grid's edge. */
    int columns = (int)((right - left) / radius) + 4, rows = (int)((bottom - top) / radius) + 4;
    int *starts = calloc((size_t)columns * rows + 2, sizeof *starts);
    if (!starts) return -1;
    for (int i = 0; i < count; i++) {
        cell[i] = ((int)((old[Y * row + i] - top) / radius) + 1) * columns +
                  (int)((old[X * row + i] - left) / radius) + 1;
    }
    for (int i = 0; i < count; i++) starts[cell[i] + 2]++;
    for (int c = 2; c < columns * rows + 2; c++) starts[c] += starts[c - 1];
    for (int i = 0; i < count; i++) {
        int place = starts[cell[i] + 1]++;
        for (int r = 0; r < STATE_ROWS; r++) sorted[r * row + place] = old[r * row + i];
    }

    for (int c = 0; c < columns * rows; c++) {
        for (int i = starts[c]; i < starts[c + 1]; i++) {
            Floats neighbors = {0}, pull_x = {0}, pull_y = {0};
            for (int middle = c - columns; middle <= c + columns; middle += columns) {
                int end = starts[middle + 2];
                for (int j = starts[middle - 1]; j < end; j += LANES) {
                    Floats dx = load(x + j) - x[i], dy = load(y + j) - y[i];
                    Floats squared = dx * dx + dy * dy;
                    Mask near = (squared < radius * radius) & (squared > 0) & (LANE < end - j);
                    /* Cohesion draws, separation repels, and alignment matches velocities. */
                    Floats draw = 1 - 0.25f * radius * radius / (squared + 1e-6f);
                    pull_x += where(near, draw * dx + load(vx + j) - vx[i]);
                    pull_y += where(near, draw * dy + load(vy + j) - vy[i]);
                    neighbors += where(near, (Floats){0} + 1);
                }
            }
            float share = 1 / fmaxf(sum(neighbors), 1);
            fx[i] = share * sum(pull_x), fy[i] = share * sum(pull_y);
        }
    }
    free(starts);

    for (int i = 0; i < count; i++) {
        float push = dt * limit(fx[i], fy[i], force);
        float new_x = vx[i] + push * fx[i], new_y = vy[i] + push * fy[i];
        float kept = limit(new_x, new_y, speed);
        vx[i] = kept * new_x, vy[i] = kept * new_y;
        x[i] += dt * vx[i], y[i] += dt * vy[i];
    }
    memcpy(old, sorted, STATE_ROWS * row * sizeof *old);
    return 0;
}
