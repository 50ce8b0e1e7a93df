\ The game on a display of 16 by 2 characters.
\
\ The display lets a program shape eight characters, of 5 by 8 dots each. Four of them show the well,
\ with a dot for each cell, and a fifth shows the next piece.

require lcd
require rules.fs

4 constant next-glyph
8 constant /glyph

\ The shapes that the display has been given, and one that is being made.
create glyphs  5 /glyph * allot
create new-glyph  /glyph allot
2variable displayed-score

: glyph ( u -- c-addr )  /glyph * glyphs + ;

: same-glyph? ( u -- flag )
  glyph /glyph 0 do
    dup i + c@  new-glyph i + c@ <> if  drop false unloop exit  then
  loop drop true ;

\ The display is slow, so it is spared a shape that it has already.
: send-glyph ( u -- )
  dup same-glyph? if  drop exit  then
  new-glyph over glyph /glyph move
  new-glyph swap lcd-glyph ;

\ The quarters of the well are numbered as one reads: 0 and 1 above, 2 and 3 below.
: shape-quarter {: quarter -- :}
  /glyph 0 do
    quarter 2/ /glyph * i +  dup row @ swap falling-row or
    quarter 1 and if 3 else 8 then rshift 31 and
    new-glyph i + c!
  loop ;

: shape-next ( -- )
  new-glyph /glyph erase
  2 0 do  next-piece @ i piece-row  new-glyph i + 3 + c!  loop ;

\ Print a number at the right of a field, on the display.
: display-number ( ud u -- )
  >r <# #s #> r> over - 0 max 0 ?do  bl lcd-emit  loop lcd-type ;

: display-score ( -- )
  7 0 lcd-at-xy  score 2@ 8 display-number
  12 1 lcd-at-xy  level 0 3 display-number ;

: draw-display ( -- )
  4 0 do  i shape-quarter  i send-glyph  loop
  shape-next next-glyph send-glyph
  score 2@ displayed-score 2@ d= 0= if  score 2@ displayed-score 2!  display-score  then ;

: open-display ( -- )
  lcd-page
  2 0 do
    0 i lcd-at-xy  [char] | lcd-emit  i 2* dup lcd-emit 1+ lcd-emit  [char] | lcd-emit
  loop
  5 0 lcd-at-xy next-glyph lcd-emit
  7 1 lcd-at-xy s" level" lcd-type
  glyphs 5 /glyph * 255 fill  -1. displayed-score 2! ;

: display-lines ( c-addr1 u1 c-addr2 u2 -- )  lcd-page 2swap lcd-type  0 1 lcd-at-xy lcd-type ;
