/* The twin of ../mandel.fs. */
static float cx, cy;

static unsigned steps(void)
{
    float x = 0, y = 0;
    for (unsigned char i = 0; i < 20; i++) {
        float xx = x * x, yy = y * y;
        if (xx + yy > 4.0f)
            return i;
        float xy = x * y;
        x = xx - yy + cx;
        y = xy + xy + cy;
    }
    return 20;
}

unsigned bench(void)
{
    unsigned sum = 0;
    for (int row = 0; row < 16; row++) {
        cy = (float)row * 0.1437f - 1.1f;
        for (int column = 0; column < 24; column++) {
            cx = (float)column * 0.1171f - 2.05f;
            sum += steps();
        }
    }
    return sum;
}
