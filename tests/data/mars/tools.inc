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
