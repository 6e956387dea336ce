# Capitals, no main, lists over several lines, wide immediates, and no exit.
.DATA
grid:	.word 0 : 25
names:
	.word trace,
	      odd
trace:	.asciiz "trace "
odd:	.asciiz ", 'odd' "
.TEXT
	LI $v0, 5
	SYSCALL
	MOVE $s0, $v0
	li $t0, 0
row:	li $t1, 0
cell:	mulu $t2, $t0, $s0
	addu $t2, $t2, $t1
	sll $t3, $t2, 2
	sw $t2, grid($t3)
	lw $a0, grid + 0($t3)
	andi $t4, $a0, 1
	addi $s2, $s2, 100000
	subi $s2, $s2, 100000
	add $s2, $s2, $t4
	bne $t0, $t1, add
	add $s1, $s1, $a0
add:	li $v0, 1
	syscall
	li $a0, '\t'
	li $v0, 11
	syscall
	addi $t1, $t1, 1
	blt $t1, $s0, cell
	addi $a0, $0, 0xA
	syscall
	subi $t0, $t0, -1
	bgt $s0, $t0, row

	lw $a0, names
	li $v0, 4
	syscall
	move $a0, $s1
	li $v0, 1
	syscall
	lw $a0, names+4
	li $v0, 4
	syscall
	move $a0, $s2
	li $v0, 1
	syscall
