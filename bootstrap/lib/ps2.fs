\ A PS/2 keyboard with the US layout, on the pins that the board's file names.

require common/devices
kernel.PS2_CLOCK_MASK board-needs this board's file has no device of kind "ps2"
require core-ext

private
\ The character of each scan code of set 2, from $0D to $7D. Those from $69 on are the keypad's.
>rom create key-characters
  s\" \t`\z\z\z\z\z\zq1\z\z\zzsaw2\z\zcxde43\z\z vftr5\z\znbhgy6\z\z\zmju78\z\z,kio09\z\z./l;p-\z\z\z'\z[=" bytes,
  s\" \z\z\z\z\r]\z\\\z\z\z\z\z\z\z\z\b\z\z1\z47\z\z\z0.2568\e\z\z+3-*9" bytes,
>ram
\ Pairs: a character, and what Shift makes of it.
: shifted-signs ( -- c-addr u )  s\" `~1!2@3#4$5%6^7&8*9(0)-_=+[{]}\\|;:'\",<.>/?" ;
\ Pairs: the code after $E0, and the end of the sequence that a terminal sends for that key.
: moving-keys ( -- c-addr u )  s\" \x75A\x72B\x74C\x6bD\x6cH\x69F\x713" ;
: paired ( char1 c-addr u -- char2 | 0 )  bounds do  dup i c@ = if  drop i 1+ c@ unloop exit  then  2 +loop  drop 0 ;

\ What has come before this code, and which keys are down, as bits.
variable key-state
1 constant is-release inlined    2 constant is-extended inlined
4 constant left-shift inlined    8 constant right-shift inlined
16 constant control-key inlined  32 constant caps-down inlined  64 constant caps-lock inlined
\ The characters of one key that have not been taken yet, the next one last.
create key-queue  4 allot
variable #queued

: state? ( mask -- flag )  key-state @ and 0<> ;
: state! ( flag mask -- )  tuck and swap invert key-state @ and or key-state ! ;
: queue-key ( char -- )  ?dup if  key-queue #queued @ + c!  1 #queued +!  then ;
: shifted? ( -- flag )  [ left-shift right-shift or ] literal state? ;
: modified ( char1 -- char2 )
  dup [char] a - 26 u< if  shifted? caps-lock state? xor bl and -
  else  shifted? if  dup shifted-signs paired ?dup if nip then then then
  dup [char] @ 127 within control-key state? and if  $1f and  then ;
: press-plain ( code -- )
  dup $0d $7e within if  dup $0d - key-characters + c@  swap $69 < if modified then  queue-key  else  drop  then ;
: press-extended ( code -- )
  dup $4a = over $5a = or if  $0d - key-characters + c@ queue-key exit  then
  moving-keys paired ?dup if  dup [char] 3 = [char] ~ and queue-key  queue-key  [char] [ queue-key  27 queue-key  then ;
\ Some keyboards send a false Shift around the moving keys.
: modifier ( code -- mask | 0 )
  dup $14 = if  drop control-key exit  then  s\" \x12\x04\x59\x08\x58\x20" paired  is-extended state? 0= and ;
: take-code ( code -- )
  dup $f0 = if  drop true is-release state! exit  then
  dup $e0 = if  drop true is-extended state! exit  then
  dup modifier ?dup if
    nip  dup caps-down =  [ caps-down is-release or ] literal state? 0= and if  caps-lock state? 0= caps-lock state!  then
    is-release state? 0= swap state!
  else  is-release state? if  drop  else  is-extended state? if  press-extended  else  press-plain  then then then
  0 [ is-release is-extended or ] literal state! ;
\ It has a start bit of 0, a stop bit of 1, and an odd number of bits between them.
: sound-frame? ( x -- flag )
  dup $8020 and $8000 =  swap dup 8 rshift xor  dup 4 rshift xor  dup 2 rshift xor  dup 2/ xor  1 and 0= and ;

public
\ Has a key been pressed on the keyboard?
: ps2-key? ( -- flag )
  begin  #queued @ 0= while  (ps2) ?dup while
    dup sound-frame? if  6 rshift $ff and take-code  else  drop  then
  repeat then  #queued @ 0<> ;
\ Wait for a character from the keyboard or from the console.
: ps2-key ( -- char )
  begin  ps2-key? 0= while  (idle-key?) if  kernel.key_ahead c@  0 kernel.key_ready c! exit  then  repeat
  true #queued +!  key-queue #queued @ + c@ ;
\ Let KEY and the prompt take keys from the keyboard too.
: use-keyboard ( -- )  ['] ps2-key kernel.input ! ;
