# Correct, in two files.
        .include "course.inc"

        .data
array:  .word   42, 7, 19, 3, 88, 0, 23, 5
count:  .word   8

        .text
main:   la      $a0, array
        lw      $a1, count
        jal     sort
        print_words (array, count)
        exit
