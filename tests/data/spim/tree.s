# Puts four numbers from the console in a search tree on the heap, and prints them in order.
	.data
root:	.word 0
comma:	.asciiz ", "
	.text
	.globl main
main:	li $s0, 4
read:	li $v0, 9
	li $a0, 10		# not a multiple of 4
	syscall
	move $s1, $v0
	li $v0, 5
	syscall
	sw $v0, ($s1)
	la $t0, root
down:	lw $t1, ($t0)
	beqz $t1, hang
	lw $t2, ($t1)
	sge $t2, $v0, $t2
	sll $t2, $t2, 2
	addu $t0, $t1, $t2
	addiu $t0, $t0, 4
	j down
hang:	sw $s1, ($t0)
	sub $s0, $s0, 1
	bnez $s0, read
	lw $a0, root
	jal walk
	li $v0, 10
	syscall

walk:	bnez $a0, node
	jr $ra
node:	subu $sp, $sp, 8
	sw $ra, 4($sp)
	sw $a0, 0($sp)
	lw $a0, 4($a0)
	jal walk
	lw $t0, 0($sp)
	lw $a0, 0($t0)
	li $v0, 1
	syscall
	la $a0, comma
	li $v0, 4
	syscall
	lw $a0, 8($t0)
	jal walk
	lw $ra, 4($sp)
	addu $sp, $sp, 8
	jr $ra
