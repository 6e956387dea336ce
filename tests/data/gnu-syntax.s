/* What GNU's assembler takes besides instructions.
   Both assemblers must make the same bytes of it. */
        .set    noreorder
        .equ    SIZE, 3 * (2 + 2)
        .set    COUNTER, 1
MASK = ~0xff & 0xffff
        .eqv    SUM, 1 + 2

        .macro  push register, offset=4
        addiu   $sp, $sp, -\offset
        sw      \register, 0($sp)
        .endm
        .macro  all first rest:vararg
        push    \first
        .ifnb   \rest
        all     \rest
        .endif
        .endm
        .macro  spin count
        li      $t0, \count
again\@: bnez   $t0, again\@
        addiu   $t0, $t0, -1
        .endm
        .macro  access kind, size
        \kind\()\size $t1, 4($t2)
        .endm
        .macro  greet who
        .asciiz "Hello, \who!"
        .endm
        .macro  factorial n, product=1
        .if     \n <= 1
        .word   \product
        .exitm
        .endif
        factorial (\n-1), (\product*\n)
        .endm

        .text
        .globl  main
        .ent    main
main:   push    $ra; push $s0, 8 ; PUSH offset=12, register=$s1
        all     $a0, $a1, $a2
        spin    3
        spin    SIZE
        access  l, w
        access  s, b
1:      b       1f
        li      $t0, SUM * 3
1:      b       1b
        andi    $t0, $t0, MASK
.Llocal: bal    .Llocal
        ADDU    $t0, $t1, $t2
$L7:    b       . + 8
        nop
        lui     $t0, %hi(far + 4)
        lw      $t1, %lo(far + 4)($t0)
        addiu   $t0, $t0, %lo(far)
        lui     $t0, %hi(0x1234ffff)
        li      $t0, 'a'
        li      $t0, '\n'
        li      $t0, 'z - 'a'
        li      $t0, 0b101 + 017 + 0X1f
        li      $t0, 1 + 2 << 3 | 1
        li      $t0, -7 / 2 + 7 % 4 ^ 5
        addiu   $t0, $t0, LATER
        addiu   $t0, $zero, end - table
        lw      $t0, (2 * 4)($sp)
        lw      $t0, ($sp)
        .rept   3
        addiu   $t0, $t0, COUNTER
        .set    COUNTER, COUNTER * 2
        .endr
        .irp    number, 2, 3, 4
        move    $\number, $zero
        .endr
        .irpc   digit, 567
        move    $t\digit, $s8
        .endr
        .ifdef  NOTHING
        break
        .elseif SIZE == 12 && !0
        syscall
        .else
        break   1
        .endif
        .set    push
        .set    noat
        move    $at, $1
        .set    pop
        blt     $t0, $t1, $L7
        nop
        .align  4
aligned: .word  aligned
        .end    main
        .equ    LATER, 9

        .data
        .byte   1, -1, 'x', 255
        .byte   2
table:  .half   0x1234, -2
        .word   main, table + 2, end - table, . - table
        .ascii  "a#b;c/*d", "\t\"\\\101\x42\0"
        .asciz  "one" "two"
        .string ""
        greet   world
end:    .2byte  7
        .4byte  8
        .balign 8, 0xee
        .quad   -2
        .float  1.5, -2e-3
        .double 0.1
        .space  3, 9
        .fill   2, 2, 0x1234
        factorial 5
        .byte   1
        .align  0
        .word   3
        .section .kdata, "wa"
        .word   table
        .previous
        .org    0x9000
far:    .word   1
