# The old textbook style: numbered registers, frames, and a main that returns.
	.text
	.align	2
	.globl	main
	.ent	main
main:
	subu	$sp,$sp,32
	sw	$31,20($sp)
	sw	$fp,16($sp)
	addiu	$fp,$sp,28
	li	$4,12
	jal	power
	sd	$2,24($sp)
	la	$4,$LC
	li	$2,4
	syscall
	ld	$4,24($sp)
	li	$2,1
	syscall
	lw	$31,20($sp)
	lw	$fp,16($sp)
	addu	$sp,32
	j	$31
	.end	main

	.rdata
$LC:	.asciiz	"Three to the twelfth is "

	.text
power:	subu	$sp,$sp,8
	sw	$ra,4($sp)
	li	$v0,1
	blez	$a0,$L1
	sub	$a0,1
	jal	power
	mul	$v0,$v0,3
$L1:	lw	$ra,4($sp)
	addu	$sp,$sp,8
	jr	$ra
