\ The Facility word set, for an ANSI terminal or a machine's own screen. KEY? is in the kernel.

require common/keys
s" require core-ext" kernel.TASKS 0<> and evaluate
s" require common/own-screen" kernel.OWN_SYSTEM 0<> and evaluate
s" require common/ansi" kernel.OWN_SYSTEM 0= and evaluate

\ Start a structure, and define a word that will give its size.
: begin-structure ( "name" -- struct-sys 0 )  0 constant latestxt 0 ;
\ End a structure of n bytes.
: end-structure ( struct-sys +n -- )  swap (writable) dup stub? -22 throw-unless stub! ;
\ Define a field of n2 bytes: a word that adds n1 to an address.
: +field ( n1 n2 "name" -- n3 )  over + swap  : postpone literal postpone + postpone ; ;
\ Define a field of one cell.
: field: ( n1 "name" -- n2 )  2 +field ;
\ Define a field of one character.
: cfield: ( n1 "name" -- n2 )  1 +field ;

private
s" : wait-ms (ms) ; inlined" kernel.TASKS 0= and evaluate
s" defer wait-ms  ' (ms) is wait-ms" kernel.TASKS 0<> and evaluate

public
\ Wait for u milliseconds, by counting the board's clock cycles.
: ms ( u -- )  wait-ms ;
-262 message no clock
\ The second, minute, hour, day, month and year. No board has a clock, so this throws -262.
: time&date ( -- +n1 +n2 +n3 +n4 +n5 +n6 )  -262 throw ;

\ Move the cursor to column u1 of row u2. The top left is 0 0.
: at-xy ( u1 u2 -- )  place-cursor ;
\ Clear the screen, and move the cursor to the top left.
: page ( -- )  clear-screen 0 0 at-xy ;
\ Can EMIT go on without an indefinite wait? It always can.
: emit? ( -- flag )  true ;

\ common/keys.fs says how the codes of special keys come about.

\ The up arrow.
$141 constant k-up ( -- u )
\ The down arrow.
$142 constant k-down ( -- u )
\ The right arrow.
$143 constant k-right ( -- u )
\ The left arrow.
$144 constant k-left ( -- u )
\ The Home key.
$101 constant k-home ( -- u )
\ The Insert key.
$102 constant k-insert ( -- u )
\ The Delete key.
$103 constant k-delete ( -- u )
\ The End key.
$104 constant k-end ( -- u )
\ The Page Up key.
$105 constant k-prior ( -- u )
\ The Page Down key.
$106 constant k-next ( -- u )
\ The F1 key.
$111 constant k-f1 ( -- u )
\ The F2 key.
$112 constant k-f2 ( -- u )
\ The F3 key.
$113 constant k-f3 ( -- u )
\ The F4 key.
$114 constant k-f4 ( -- u )
\ The F5 key.
$115 constant k-f5 ( -- u )
\ The F6 key.
$117 constant k-f6 ( -- u )
\ The F7 key.
$118 constant k-f7 ( -- u )
\ The F8 key.
$119 constant k-f8 ( -- u )
\ The F9 key.
$120 constant k-f9 ( -- u )
\ The F10 key.
$121 constant k-f10 ( -- u )
\ The F11 key.
$123 constant k-f11 ( -- u )
\ The F12 key.
$124 constant k-f12 ( -- u )
\ The bit that is set in a key's code while Shift is held.
$200 constant k-shift-mask ( -- u )
\ The bit that is set in a key's code while Alt is held.
$400 constant k-alt-mask ( -- u )
\ The bit that is set in a key's code while Ctrl is held.
$800 constant k-ctrl-mask ( -- u )

\ Wait for a character or a special key.
: ekey ( -- x )  key finish-key ;
\ Is a character or a special key waiting?
: ekey? ( -- flag )  key? ;
\ Is what EKEY gave a character?
: ekey>char ( x -- x false | char true )  dup high-byte 0= ;
\ Is what EKEY gave a special key? If so, u is a K- constant, plus any masks.
: ekey>fkey ( x -- x false | u true )  ekey>char 0= ;
