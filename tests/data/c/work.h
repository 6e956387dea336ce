void sort(int *numbers, int first, int last);
int fibonacci(int n);
int sum_of_six(int a, int b, int c, int d, int e, int f);
