/* Returns a hash of many kinds of work, which must not depend on what runs it. */
#include "work.h"

struct __attribute__((packed)) record { char tag; int value; short half; };

static struct record records[3] = {{'a', 0x11223344, -2}, {'b', -7, 300}};
int numbers[12] = {9, -4, 77, 0, 31, -100, 5, 5, 64, 1, -1, 12};
const char *words[] = {"latch", "work", "pipeline"};
unsigned hash;
volatile int seed = 12345;

static void mix(unsigned value) { hash = (hash << 5 | hash >> 27) ^ value * 2654435761u; }
static int twice(int x) { return 2 * x; }
static int negated(int x) { return -x; }
static int (*volatile steps[])(int) = {twice, negated};

static int choose(int x) {
    static int calls;
    switch (x & 7) {
    case 0: return x / 7;
    case 1: return x % (seed >> 8);
    case 2: return (unsigned)x / seed;
    case 3: return x >> 3;
    case 4: return (signed char)x;
    case 5: return (unsigned short)x + ++calls;
    case 6: return x < seed ? x : seed;
    default: return ~x;
    }
}

int main(void) {
    sort(numbers, 0, 11);
    for (int i = 0; i < 12; i++) mix(numbers[i]), mix(steps[i & 1](choose(seed * (i - 5) + numbers[i])));
    for (int i = 0; i < 3; i++) {
        for (const char *letter = words[i]; *letter; letter++) mix(*letter);
        records[i].value += seed;
        mix(records[i].value + records[i].half);
    }
    long long wide = (long long)seed * -987654321 + fibonacci(10);
    mix(wide), mix(wide >> 32), mix(sum_of_six(1, 2, 3, 4, 5, seed));
    return hash;
}
