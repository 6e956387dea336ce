# What the course gives to every student.

        .macro  print_words (%start, %count)
        la      $t0, %start
        lw      $t1, %count
more:   blez    $t1, done
        lw      $a0, 0($t0)
        li      $v0, 1
        syscall
        li      $a0, ' '
        li      $v0, 11
        syscall
        addi    $t0, $t0, 4
        addi    $t1, $t1, -1
        j       more
done:
        .end_macro

        .macro  exit
        li      $v0, 10
        syscall
        .end_macro
