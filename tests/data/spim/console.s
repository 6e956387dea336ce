# Reads numbers up to a 0 onto the heap, then a line, then a character. The functions come first.
	.text
reverse:			# prints the string at $a0 backwards
	move $t0, $a0
find:	lb $t1, 0($t0)
	beqz $t1, back
	beq $t1, 10, back
	addiu $t0, $t0, 1
	b find
back:	move $t2, $a0
	li $v0, 11
one:	beq $t0, $t2, done
	sub $t0, $t0, 1
	lb $a0, ($t0)
	syscall
	j one
done:	jr $ra

	.globl main
main :
	li $s0 0
read:	li $v0 5
	syscall
	beq $v0 $0 sum
	move $t0 $v0
	li $a0 8
	li $v0 9
	syscall
	sw $t0 0($v0)
	sw $s0 4($v0)
	move $s0 $v0
	j read
sum:	li $a0, 0
more:	lw $t0, 0($s0)
	lw $s0, 4($s0)
	add $a0, $a0, $t0
	bne $s0, $zero, more
	addi $v0, $zero, 1
	syscall

	.data
line:	.space 40
	.text
	la $a0, line
	li $a1, 40
	li $v0, 8
	syscall
	jal reverse
	li $v0, 12
	syscall
	addi $a0, $v0, -32
	li $v0, 11
	syscall
	li $v0, 10
	syscall
