; The kernel's RAM. ZPDATA and DATA are restored at reset, from what stage one left there.
; ZEROPAGE and BSS hold noise until they are written.

STACK_GUARD     = 12    ; cells that pushes may overrun before a check sees them
RETURN_MARGIN   = 64    ; bytes of return stack kept for the system's own, unchecked words
LINE_SIZE       = 255
HOLD_SIZE       = 80
PAD_SIZE        = 128
STRING_SIZE     = 256   ; of each of the two buffers for interpreted strings
MAX_ORDER       = 16
LINE_END        = 10 + 3 * NEWLINE_CR
FLOAT_STACK_SIZE = 4 * 32
FLOAT_WORK_SIZE = 6
EMPTY_DEPTH_BASE = (STACK_CELLS - 127) & $ffff
TICK_POSSIBLE   = VIA_IRQ && CLOCK_HZ >= 500000 && CLOCK_HZ <= 65000000

; Whether a running program can be stopped: see break.s.
.ifdef TURNKEY
BREAKS          = INTERRUPTS
.else
BREAKS          = INTERRUPTS || C64
.endif

.if TASKS
.ifdef TURNKEY
STRIPPED        = 1
.else
STRIPPED        = 0
.endif
.endif

; Whether routines take short cuts for common cases, at the cost of some code.
.ifdef TURNKEY
SHORT_WAYS      = 0
.else
SHORT_WAYS      = !SMALL
.endif

.segment "ZEROPAGE": zeropage

; First, since a stray store is most likely to address 0, and this cell holds nothing for long.
callee:         .res 2  ; the prefix of the word being compiled

; CATCH saves from here to catch_state_end; EVALUATE saves the input source alone.
input_source:
to_in:          .res 2
source_length:  .res 2
source_address: .res 2
source_line:    .res 2  ; counts the lines read, so that one can be found again
source_id:      .res 2  ; 0 for the console, -1 for a string, -2 for a block, else a file
open_conditions: .res 1 ; each [IF] that still lacks its [THEN]
input_source_end:
loop_index:     .res 2  ; of the innermost loop; those around it are on the return stack
loop_limit:     .res 2
frame:          .res 1  ; the return stack pointer at the running word's locals
ip:             .res 2  ; in the innermost threaded word
handler:        .res 1  ; the return stack pointer at the innermost CATCH, or 0
defining:       .res 1  ; $ff while a definition is open
.if BREAKS
break_holds:    .res 1  ; see break.s
.endif
.if FLOATS
float_top:      .res 1  ; see float/stack.s
.endif
catch_state_end:

                .res STACK_GUARD
lo:             .res STACK_CELLS
                .res STACK_GUARD
hi:             .res STACK_CELLS

; Scratch comes next, since it is what a short underflow overwrites. Optimised code may store
; stale bytes up to three cells past the stack, so the compiler's own scratch is first.
template:       .res 2
saved_y:        .res 1
tmp:            .res 2
tmp2:           .res 2
tmp3:           .res 2
tmp4:           .res 2

.segment "ZPDATA": zeropage

dp:             .word dictionary_start  ; HERE
registers:                              ; optimised code has the rest of the zero page

.segment "DATA"

; Vectors come first: an NMOS jmp (vector) goes wrong at the end of a page.
boot_vector:    .word halt              ; ( -- ) runs after reset
prompt_vector:  .word halt              ; ( -- ) the loop of QUIT
report_vector:  .word halt              ; ( n -- ) shows an uncaught exception
line_vector:    .word read_line         ; ( -- flag ) REFILL at the console
output:         .word console_put
input:          .word console_key

; MARKER saves from here to marked_state_end.
marked_state:
exit_vector:    .word return            ; ( -- ) compiles the release of the locals
.if !SMALL
open_vector:    .word host_open_file    ; ( i*x c-addr u flag -- j*x ) as (include), within its own source
refill_vector:  .word host_refill       ; ( -- flag ) REFILL anywhere but at the console
restored_vector: .word host_source_restored ; ( -- )
.endif
.if SMALL = 0 || FLOATS
unknown_vector: .word undefined_word    ; ( -- i*x ) gets a token that is neither word nor number
.endif
accept_vector:  .word halt              ; ( c-addr +n1 -- +n2 ) reads a line at the prompt
to_vector:      .word invalid_name      ; ( i*x nt -- ) TO for all but plain values
messages:       .word 0                 ; the newest text for a THROW code: see stage1/session/messages.rs
.if !SMALL
included_size:  .byte 0                 ; of the list in bootstrap/file/names.fs
.endif
wordlists:      .byte FORTH_WORDLIST    ; the highest in use
current:        .byte FORTH_WORDLIST
order_depth:    .byte 1
order:          .byte FORTH_WORDLIST    ; the last is searched first
                .res MAX_ORDER - 1, 0
marked_state_end:
MARKED_SIZE     = marked_state_end - marked_state

; What is usually zero stands together, so that the boot table needs only one record for it.
key_ready:      .byte 0                 ; $ff if key_ahead holds a character
after_return:   .byte 0                 ; not 0 if a CR has just ended a line
string_turn:    .byte 0                 ; bit 0 picks one of string_buffers
abort_text:     .res 4, 0               ; the message of the last ABORT", as 2! stores it
uf_strip:       .word 0
start:          .word 0                 ; the entry word
.if !SMALL
unpacked:       .word 0                 ; the packed header whose name is in name_buffer
.endif
segment:        .word 0                 ; the newest: see deep.s
latest_habits:  .byte 0                 ; of the newest definition: see compile.s

dp_limit:       .word RAM_END           ; HERE may rise to this
dp_fence:       .word dictionary_start  ; and fall to this
depth_base:     .word EMPTY_DEPTH_BASE  ; plus the cells that deep.s has hidden
base:           .word 10
nc_limit:       .word 24
latest:         .word 0                 ; the newest header
latest_xt:      .word 0                 ; the newest code, named or not

.if !SMALL
operand_mode:   .byte 0, 0, STACK_MODE, ZERO_PAGE_MODE  ; see operands.s
operand_lo:     .byte 0, 0, 0, tmp
.endif

.if TASKS
task:           .byte $80               ; the one that runs. With bit 7 set it cannot pause, as in a build
.endif

.if BREAKS
break_pending:  .byte 0
.endif

.if INTERRUPTS
LEVEL_IRQ       = 0
LEVEL_NMI       = 1
break_key:      .word 3                 ; no key if it is above 255
serving:        .byte $ff               ; the level whose handler is running, if any
line_free:      .byte $ff               ; 0 until the last character sent has been waited out
handler_registers: .byte 0, 0           ; by level: how many of the optimiser's it may change
registers_used: .byte 0                 ; by the whole image; the linker sets this
handler_lo:     .byte 0, 0
handler_hi:     .byte 0, 0              ; 0 for no handler
irq_running:    .byte 0
pending_events: .byte 0                 ; the VIA's flags that the handler has not seen yet
via_events:     .word 0                 ; and those that it was called for
ticking:        .byte 0                 ; VIA_TIMER1 while that is the tick
ticks:          .res 4, 0
tick_error:     .byte 0
tick_reload:    .word 0                 ; minus the ticks between calls of the handler
tick_countdown: .word 0
ring_head:      .byte 0
ring_tail:      .byte 0
ring_overrun:   .byte 0
sender_stopped: .byte 0
.endif

bucket_lo:      .res BUCKETS, 0
bucket_hi:      .res BUCKETS, 0
dictionary_start:

.segment "BSS"

line_buffer:    .res LINE_SIZE + 1
pad_buffer:     .res PAD_SIZE
word_buffer:    .res 256
string_buffers: .res 2 * STRING_SIZE
name_buffer:    .res 15 ; for a packed name

.if INTERRUPTS
nmi_count:      .res 1  ; see interrupt.s
break_code:     .res 2
.endif
.if CONSOLE_IRQ | CONSOLE_WATCH
ring:           .res 256
.endif
.if CONSOLE_IRQ
acia_status:    .res 1
outgoing:       .res 1
.endif

; Threaded code has a short form for the 256 addresses from here, which run on into DATA.
.ifdef TURNKEY
near_variables  = RAM_START             ; where the linker packs those that are used
.else
near_variables:
.endif
hold_buffer:    .res HOLD_SIZE

; These take less code in the zero page, if that has room to spare.
.pushseg
.if ZERO_PAGE_SIZE - 2 * STACK_CELLS >= 128
.segment "ZEROPAGE": zeropage
.endif

; QUIT clears from here to compiler_state_end, and so does each new definition.
compiler_state:
local_names:    .res 2  ; a chain of headers that is searched before any word list
leaves:         .res 2  ; the innermost loop's unresolved LEAVEs
open_structures: .res 2 ; entries on the control-flow stack
habits:         .res 1  ; what the open definition has done so far: see compile.s
return_depth:   .res 1  ; cells that it has put on the return stack
branch_depth:   .res 1  ; return_depth at its last conditional branch
tail_call:      .res 1  ; not 0 if its last instruction is a call that may become a jump
known_cells:    .res 1  ; cells that are surely on the data stack at this point
spare_cells:    .res 1  ; cells that may be pushed before the next check
held:           .res 1  ; operands held back: see operands.s
condition:      .res 1  ; a flag held back, as the branch that is taken if it is true
compiler_state_end:                     ; it is a whole number of cells

takes:          .res 1  ; the effect of the word being compiled
gives:          .res 1

.if FLOATS
fwork:          .res FLOAT_WORK_SIZE
fx              = fwork + FLOAT_WORK_SIZE - 1   ; X, while a float routine borrows it
wa:             .res 8  ; see float/wide.s
.endif
.popseg

.if FLOATS
float_stack:    .res FLOAT_STACK_SIZE
.endif

state:          .res 2
definition_start: .res 2 ; HERE before the open definition
definition_named: .res 1
previous_xt:    .res 2  ; latest_xt before it
code_start:     .res 2  ; latest_xt, or the part after DOES>
operand_hi:     .res 2

token:          .res 2  ; the word being interpreted, for error reports
token_length:   .res 2
key_ahead:      .res 1
line_overflow:  .res 1  ; not 0 if the line being typed has lost characters
hold_index:     .res 1  ; where in hold_buffer the pictured number starts
