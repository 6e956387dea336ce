# Reads all the input into a short buffer, piece by piece, and prints each piece in capitals with its length.
	.data
buffer:	.space 8
bar:	.byte '|', 0
	.text
main:	li $s0, 7
piece:	la $a0, buffer
	li $a1, 8
	li $v0, 8
	syscall
	li $t0, 0
letter:	lb $t1, buffer($t0)
	beq $t1, $zero, print
	blt $t1, 'a', keep
	bgt $t1, 'z', keep
	addi $t1, $t1, -32
	sb $t1, buffer($t0)
keep:	addi $t0, $t0, 1
	b letter
print:	li $v0, 4
	syscall
	move $a0, $t0
	li $v0, 1
	syscall
	lb $a0, bar
	li $v0, 11
	syscall
	addi $s0, -1
	bgtz $s0, piece
	jr $ra
