.macro done
	li $v0, 10
	syscall
.end_macro

.macro print_int (%value, %service)
	add $a0, $zero, %value
	li $v0, %service
	syscall
.end_macro

.macro print_int (%value)
	print_int (%value, 1)
.end_macro

.macro print_str (%text)
	.data
words:	.asciiz %text
	.text
	la $a0, words
	li $v0, 4
	syscall
.end_macro

.macro repeat (%counter, %from, %to, %body)
	add %counter, $zero, %from
again:	%body ()
	add %counter, %counter, 1
	ble %counter, %to, again
.end_macro
# Macros that take macros, texts and labels of their own, from an included file.
.eqv LIMIT 5
.eqv SUM $s1
.eqv CLEAR_SUM add SUM, $zero, $zero

.macro square
	mul $t1, $s0, $s0
	add SUM, SUM, $t1
	print_int ($t1)
	print_str (" ")
.end_macro

.text
	CLEAR_SUM
	repeat ($s0, 1, LIMIT, square)
	print_str ("\nsum: ")
	print_int SUM
	print_str("\n")
	print_int (SUM, 34)
	print_str " "
	neg $t0, SUM
	print_int ($t0, 36)
	print_str ("\n")
	done
