; A name means the one in its own scope, or else the nearest around it.
        .zeropage
cell:   .res 2
        .code
count = 3
level .set 1

.proc first
        lda cell                ; The outer symbol gives the size.
        lda cell+1,x
        lda count               ; This scope defines its own below.
        lda ::count
        lda late
        jmp done
count = 7
@again: bne @again
  .proc inner
        lda cell                ; The scope between has used the name, so the size is unknown.
        lda first::count
        jmp done
here:   .res ::count
  .endproc
done:   jmp second
.endproc

.proc second
  .ifdef count
        .byte 1
  .endif
        .byte count, .defined(count), .defined(::count), .defined(first::done), .defined(first::none)
        .byte level             ; An outer variable has its last value.
        .byte ::level
@again: bne @again
        jmp first::inner::here
        jmp ::first::done
:       jmp done
.endproc
done:   bne :-
late = 5
level .set 2

.scope
done:   .word done, ::done
.endscope

; A scope without bytes leaves cheap labels alone.
outer:  nop
@kept:
.scope empty
.endscope
        bne @kept

.enum
        zero
        one
        big = $1234
  .if 0
        skipped
  .else
        bigger
  .endif
        waiting = final
        after
.endenum
.enum colour
        red = one + 1

        green
        blue = green * 2
.endenum
final = 9
        .byt zero, one, waiting, after, colour::red, colour::green, colour::blue
        lda bigger
        lda one
        lda colour::green

        .pc02
        wai
        .psc02
        phx
        .p02
        .rodata
        .addr first, first::inner
        .data
        .word *
        .bss
        .res 1
