# Interrupts. The main program only counts. The timer interrupts it to print a dot, five times,
# and the keyboard interrupts it to echo each key that you type at the console.

        .equ    DEVICES, 0xffff0000     # and the offsets of their registers:
        .equ    KEY_CONTROL, 0x00
        .equ    KEY, 0x04
        .equ    OUTPUT, 0x08
        .equ    TIMER_CONTROL, 0x10
        .equ    TIMER_COMPARE, 0x18

        .equ    TICKING, 0x29           # run, interrupt at the compare value, and start again
        .equ    TIMER_LINE, 0x400       # these bits mean the same in Status and in Cause
        .equ    KEY_LINE, 0x800

        .text
        .globl  main
main:   li      $s0, DEVICES
        li      $s1, 5                  # the dots that are yet to come
        li      $t0, 4
        sw      $t0, TIMER_COMPARE($s0) # the timer counts once in 16 cycles
        li      $t0, TICKING
        sw      $t0, TIMER_CONTROL($s0)
        li      $t0, 2
        sw      $t0, KEY_CONTROL($s0)   # a key is to interrupt
        li      $t0, TIMER_LINE | KEY_LINE | 1
        mtc0    $t0, $12                # Status: let both in
work:   addiu   $s2, $s2, 1
        bgtz    $s1, work
idle:   b       idle

# The processor comes here with interrupts off. $k0 and $k1 are kept for this handler.
        .ktext
handler:
        mfc0    $k0, $13                # Cause
        andi    $k0, $k0, KEY_LINE
        bnez    $k0, key

        li      $k0, '.'
        sw      $k0, OUTPUT($s0)
        addiu   $s1, $s1, -1
        li      $k0, TICKING
        bgtz    $s1, clear
        li      $k0, 0                  # that was the last dot: stop the timer
clear:  sw      $k0, TIMER_CONTROL($s0) # this also clears its flag
        b       leave

key:    lw      $k0, KEY($s0)           # reading the key ends its interrupt
        sw      $k0, OUTPUT($s0)

leave:  mfc0    $k1, $14                # EPC: where the program was
        nop
        .set    noreorder
        jr      $k1
        rfe                             # in the delay slot: interrupts are on again
