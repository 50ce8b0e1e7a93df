\ Reads requests and answers each with a line. A byte comes as two letters, and a cell goes as four hex digits.
create request 256 allot
variable /request
: byte ( -- char )  key 15 and 4 lshift  key 15 and or ;
: next-request ( -- u )  byte  byte dup /request !  0 ?do  byte request i + c!  loop ;
: text ( -- c-addr u )  request /request @ ;
: x ( F: -- r )  request f@ ;
: y ( F: -- r )  request float+ f@ ;
: double ( -- d )  request 2@ swap ;

create answer 48 allot
: .cell ( x -- )  4 0 do  dup 12 rshift s" 0123456789abcdef" drop + c@ emit  4 lshift  loop drop ;
: .double ( d -- )  .cell .cell ;
: .float ( F: r -- )  answer f!  answer 2@ swap .double ;
