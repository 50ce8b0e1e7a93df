\ A text screen: a log that scrolls, framed windows, tiles and numbers, drawn by MOVE and FILL.
40 constant wide  16 constant high  wide high * constant area
create display area allot  create shown area allot
0 value cursor
create tiles  char / c, char \ c, char \ c, char / c,  char # c, char # c, char = c, char = c,
              char . c, bl c, bl c, char . c,          char ( c, char ) c, char [ c, char ] c,

: line ( y -- addr )  wide * display + ;
: at ( x y -- )  line + to cursor ;
: write ( addr u -- )  tuck cursor swap move  cursor + to cursor ;
: repeated ( u char -- )  cursor 2 pick rot fill  cursor + to cursor ;
: figure ( u width -- )  >r 0 <# #s #>  r> over - 0 max bl repeated  write ;
: scroll ( -- )  9 line 8 line 7 wide * move  15 line wide bl fill  0 15 at ;
: report ( n -- )  scroll  s" Turn" write  dup 4 figure  s" : gold" write  dup * 6 figure ;

: rule ( w edge middle -- )  >r 1 over repeated  swap 2 - r> repeated  1 swap repeated ;
: border ( x w y -- x w )  2 pick swap at  dup [char] + [char] - rule ;
: window ( x w top bottom -- )
  2>r  2r@ drop border  r@ border  2r> swap 1+ ?do  over i at  dup [char] | bl rule  loop 2drop ;
: tile ( n x y -- )  at  3 and 4 * tiles +  dup cursor 2 cmove  2 + cursor wide + 2 cmove ;
: terrain ( n -- )  4 0 do  12 0 do  dup i + j * 2/  i 2* j 2* tile  loop loop drop ;
: status ( n -- )  25 15 0 7 window  27 2 at s" Score" write  25 * 6 figure ;

\ Only the lines that differ are sent.
: refresh ( sum -- sum' )
  high 0 do
    i line wide  shown i wide * + wide compare if
      i line shown i wide * + wide move  2* dup 0< -  i line wide 0 do  count rot + swap  loop drop
    then
  loop ;
: bench ( -- checksum )
  display area bl fill  shown area erase
  0  20 0 do  i terrain  i status  i report  refresh  loop ;
