# The data directives, the memory map and the byte order, printed word by word.
COUNT = 3
        .data
first:  .byte 1, 2, 'c'
halves: .half 0x1234, -2
        .byte 7
words:  .word 10 20 -30
        .word 5:COUNT
        .word first, text
text:   .ascii "a#b\t"
        .asciiz "\"q\"\n"
        .space 5
        .align 3
        .double 2.5
        .float -0.75
last:
        .word 0x7fffffff

        .text
        .globl main
main:   la $s0, first
        la $s1, last
next:   lw $a0, ($s0)
        jal show
        addi $s0, $s0, 4
        ble $s0, $s1, next
        la $a0, words+4
        jal show
        li $t0, 8
        lw $a0, words($t0)
        jal show
        lw $a0, words+4($t0)
        jal show
        lh $a0, halves+2
        jal show
        lbu $a0, halves
        jal show
        ulw $a0, first+1
        jal show
        li $t1, 0x41424344
        usw $t1, text+1
        la $a0, text
        li $v0, 4
        syscall
        sw $t1, -32768($gp)
        lb $a0, 0x10000000
        jal show
        li $v0, 10
        syscall

show:   li $v0, 1; syscall
        li $a0, 10
        li $v0, 11; syscall
        jr $ra
