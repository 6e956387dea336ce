# Console input and output, with the system calls of MARS and SPIM.
# Put a service's number in $v0 and its argument in $a0, and then run `syscall`.

        .data
ask_name: .asciiz "What is your name? "
ask_age:  .asciiz "How old are you? "
hello:    .asciiz "Hello, "
about:    .asciiz "! That is about "
days:     .asciiz " days.\n"
name:     .space  32

        .text
main:   li      $v0, 4                  # 4 prints the string at $a0
        la      $a0, ask_name
        syscall
        li      $v0, 8                  # 8 reads a line to $a0, of at most $a1 bytes
        la      $a0, name
        li      $a1, 32
        syscall

        la      $t0, name               # the line ends in a line break: cut that off
trim:   lbu     $t1, 0($t0)
        addi    $t0, $t0, 1
        bge     $t1, ' ', trim
        sb      $zero, -1($t0)

        li      $v0, 4
        la      $a0, ask_age
        syscall
        li      $v0, 5                  # 5 reads a number into $v0
        syscall
        mul     $s0, $v0, 365

        li      $v0, 4
        la      $a0, hello
        syscall
        la      $a0, name
        syscall
        la      $a0, about
        syscall
        li      $v0, 1                  # 1 prints the number in $a0
        move    $a0, $s0
        syscall
        li      $v0, 4
        la      $a0, days
        syscall

        li      $v0, 10                 # 10 ends the program
        syscall
