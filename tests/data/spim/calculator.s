# Reads two numbers, and prints what the four operations and Euclid make of them.
.data
prompt1: .asciiz "Enter first number: "
prompt2:.asciiz "Enter second number: "   # no space after the colon
newline: .asciiz "\n"

.text
.globl main
main:
    li $v0,4
    la $a0,prompt1
    syscall
    li $v0,5
    syscall
    move $s0,$v0
    li $v0,4
    la $a0,prompt2
    syscall
    li $v0,5
    syscall
    addu $s1,$0,$v0

    add $a0,$s0,$s1
    jal printLine
    sub $a0,$s0,$s1
    jal printLine
    mult $s0,$s1
    mflo $a0
    jal printLine
    mfhi $a0
    jal printLine
    div $s0,$s1
    mflo $a0
    jal printLine
    mfhi $a0
    jal printLine
    move $a0,$s0
    abs $a1,$s1
    jal gcd
    move $a0,$v0
    jal printLine
exit:
    li $a0,0
    li $v0,17
    syscall

gcd:
    addi $sp,$sp,-4
    sw $ra,0($sp)
    move $v0,$a0
    beqz $a1,gcd_end
    rem $t0,$a0,$a1
    move $a0,$a1
    move $a1,$t0
    jal gcd
gcd_end:
    lw $ra,0($sp)
    addi $sp,$sp,4
    jr $ra

printLine:
    li $v0,1
    syscall
    li $v0,4
    la $a0,newline
    syscall
    jr $ra
