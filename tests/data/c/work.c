#include "work.h"

void sort(int *numbers, int first, int last) {
    if (first >= last) return;
    int split = first;
    for (int i = first; i <= last; i++) {
        if (numbers[i] <= numbers[last]) {
            int kept = numbers[i];
            numbers[i] = numbers[split];
            numbers[split++] = kept;
        }
    }
    sort(numbers, first, split - 2);
    sort(numbers, split, last);
}

int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

int sum_of_six(int a, int b, int c, int d, int e, int f) { return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * f; }
