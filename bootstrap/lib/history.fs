\ Line editing and history at the prompt.
\
\ The prompt's buffer has a gap at the cursor: the head of the line is at its start, where the
\ kernel's (ACCEPT) can add to it, and the tail is at its end. The screen is kept up with
\ backspaces and spaces alone.

require core-ext
require common/keys

private
\ Earlier lines lie in a ring, with a zero before and after each. `history-end` is where the next byte
\ goes, and `history-filled` is /history once the ring has wrapped round.
378 constant /history inlined
variable history-filled inlined
variable history-end inlined  1 history-end !
create history-ring inlined  0 c,  /history 1- allot

\ The lengths of the two parts, and how far back in the ring the line that is shown starts.
0 value #head  0 value #tail  0 value line-age
' #head >body 3 cells (transient)

: #head! ( u -- )  to #head ;
: #tail! ( u -- )  to #tail ;
: line-age! ( u -- )  to line-age ; inlined
: head-text ( -- c-addr u )  kernel.line_buffer #head ; inlined
: gap-end ( -- u )  kernel.LINE_SIZE #tail - ; inlined
: tail-text ( -- c-addr u )  kernel.line_buffer gap-end + #tail ;

\ Is this the first byte of a UTF-8 character?
: starts-char? ( c-addr -- flag )  c@ $c0 and $80 <> ;
: tail-width ( -- u )  0 tail-text bounds ?do  i starts-char? -  loop ;
\ The length of the tail without its first character.
: #later ( -- u )  tail-text begin dup while  1 /string over starts-char? until then nip ;

: put-char ( char -- )
  #head gap-end = if  drop 7 dup kernel.line_overflow  else  dup head-text + #head 1+ #head!  then
  c! emit ;
\ Move right until u bytes of tail are left.
: pass-tail ( u -- )  begin dup #tail < while  tail-text 1- #tail! c@ put-char  repeat drop ;
\ Cut the front off the tail so that u bytes are left, and show them.
: trim-tail ( u -- )
  tail-width swap #tail!  tail-text type  dup tail-width - spaces
  begin ?dup while  8 emit 1-  repeat ;

: go-left ( -- )
  begin #head while
    head-text 1- dup #head! + dup c@  #tail 1+ #tail!  tail-text drop c!
  starts-char? until  8 emit then ;
: go-right ( -- )  #later pass-tail ;
: go-home ( -- )  begin #head while go-left repeat ;
: go-end ( -- )  0 pass-tail ;
: cut-left ( -- )  #tail go-left trim-tail ;
: cut-right ( -- )  #later trim-tail ;
: cut-head ( -- )  #tail go-home trim-tail ;
: cut-tail ( -- )  0 trim-tail ;
\ The tail is shown again only after a whole UTF-8 character, whose leading ones count its bytes.
: insert-key ( x -- x )
  dup 9 = if drop bl then  dup bl - 223 u> if exit then
  dup put-char  dup $bf > over and begin 2* dup $80 and while  key put-char  repeat drop
  #tail trim-tail ;

optimize-if-roomy
\ Add bytes to the ring. CMOVE> is the faster way to copy part of a page.
: remember-line ( c-addr u -- )
  /history history-end @ - 2dup u> if
    third over recurse  0 history-end !  /history history-filled !  /string recurse exit
  then drop
  history-end @ over history-end +!  history-ring + swap cmove> ;

optimize-size
\ The byte that has u newer ones after it.
: ring-back ( u -- char )  invert history-end @ +  dup 0< /history and +  history-ring + c@ ;
\ Show the line before (n is 1) or after (-1) the one shown, if it lies whole in the ring.
: recall-line ( n -- )
  line-age begin  over +  dup history-end @ history-filled @ max u< while  dup ring-back 0= until
    dup line-age!  go-home cut-tail
    begin dup while  1- dup ring-back ?dup while  put-char  repeat then
  then 2drop ;
: go-up ( -- )  1 recall-line ;
: go-down ( -- )  true recall-line ;

\ Pairs of a key and what it does. A special key has 128 added to the low byte of its code, and the
\ key 0 stands for any other.
>rom here
    1 c, ' go-home ,     2 c, ' go-left ,     4 c, ' cut-right ,     5 c, ' go-end ,
    6 c, ' go-right ,    8 c, ' cut-left ,   11 c, ' cut-tail ,     14 c, ' go-down ,
   16 c, ' go-up ,      21 c, ' cut-head ,  127 c, ' cut-left ,
  $c1 c, ' go-up ,     $c2 c, ' go-down ,   $c3 c, ' go-right ,    $c4 c, ' go-left ,
  $81 c, ' go-home ,   $84 c, ' go-end ,    $83 c, ' cut-right ,     0 c, ' insert-key ,
>ram
: obey-key ( char -- )
  0 kernel.line_overflow c!  finish-key $1ff and
  literal begin  count ?dup while  dup 128 and + third - while  cell+  repeat then  @ execute drop ; inlined

: next-key ( -- char )
  #tail if key exit then  head-text gap-end swap (accept)  swap #head! nip-two ; inlined
\ Go on with a line of n1 bytes, from the first control key to the line's end.
: edit-rest ( +n1 char -- +n2 char )
  swap #head!  0 #tail!  0 line-age!
  begin obey-key next-key  dup 13 = over 10 = or until
  dup 1 and kernel.after_return c!  go-end #head swap ;

optimize-if-roomy
\ The buffer is always the prompt's, which has a byte to spare after the line.
: edit-line ( c-addr +n1 -- +n2 )
  0 (accept) dup 13 <> if edit-rest then  drop nip
  tuck 2dup + 0 swap c!  dup 0<> - remember-line  space ;

' edit-line kernel.accept_vector !
