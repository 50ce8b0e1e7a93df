/* The twin of ../nbody.fs. */
#include <math.h>

#define BODIES 5
#define DT 0.01f

static struct body {
    float x, y, z, vx, vy, vz, mass;
} bodies[BODIES];

static void place(int index)
{
    struct body *b = bodies + index;
    float n = (float)index;
    b->x = n * 1.37f;
    b->y = n * n * 0.41f - 1.9f;
    b->z = 0.73f - n * 0.29f;
    b->vx = n * 0.113f;
    b->vy = 0.57f - n * 0.31f;
    b->vz = 0.077f;
    b->mass = n * 1.7f + 2.3f;
}

static void attract(struct body *a, struct body *b)
{
    float dx = a->x - b->x, dy = a->y - b->y, dz = a->z - b->z;
    float square = dx * dx + dy * dy + dz * dz;
    float force = DT / (square * (float)sqrt(square));
    float on_a = -(force * b->mass), on_b = force * a->mass;
    a->vx += on_a * dx;
    a->vy += on_a * dy;
    a->vz += on_a * dz;
    b->vx += on_b * dx;
    b->vy += on_b * dy;
    b->vz += on_b * dz;
}

static void step(void)
{
    for (unsigned char i = 0; i < BODIES; i++)
        for (unsigned char j = i + 1; j < BODIES; j++)
            attract(bodies + i, bodies + j);
    for (unsigned char i = 0; i < BODIES; i++) {
        struct body *b = bodies + i;
        b->x += b->vx * DT;
        b->y += b->vy * DT;
        b->z += b->vz * DT;
    }
}

unsigned bench(void)
{
    float sum = 0;
    for (int i = 0; i < BODIES; i++)
        place(i);
    for (int i = 0; i < 20; i++)
        step();
    for (int i = 0; i < BODIES; i++)
        sum = sum + bodies[i].x + bodies[i].y + bodies[i].z;
    return (int)(sum * 100.0f);
}
