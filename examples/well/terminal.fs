\ The game on an ANSI terminal. A serial line is slow, so only what has changed is sent.

require rules.fs

2 constant well-left
1 constant well-top
well-left width 2* + 5 + constant panel-left

\ What the terminal shows of each row: the settled cells, and those of the falling piece.
create shown-rows  height 2* cells allot
: shown-row ( u -- a-addr )  2* cells shown-rows + ;
variable shown-next
2variable shown-score

: escape ( -- )  27 emit ." [" ;
: hide-cursor ( -- )  escape ." ?25l" ;
: show-cursor ( -- )  escape ." ?25h" ;
: clear-line ( -- )  escape ." K" ;

: column-bit ( x -- bits )  %1000000000000 swap rshift ;

: draw-cell {: x y settled moving -- :}
  x 2* well-left +  y well-top + at-xy
  x column-bit moving and if  ." []" exit  then
  x column-bit settled and if  ." ##"  else  ."  ."  then ;

: draw-row {: y -- :}
  y row @  y falling-row {: settled moving :}
  y shown-row 2@  moving xor  swap settled xor or {: changed :}
  changed if
    settled moving y shown-row 2!
    width 0 do
      i column-bit changed and if  i y settled moving draw-cell  then
    loop
  then ;

: panel-line ( u -- )  panel-left swap well-top + at-xy ;

: draw-next ( -- )
  2 0 do
    i 5 + panel-line
    4 0 do
      next-piece @ j piece-row  8 i rshift and if  ." []"  else  2 spaces  then
    loop
  loop ;

: draw-score ( -- )
  0 panel-line ." Score " score 2@ 8 d.r
  1 panel-line ." Rows  " cleared @ 8 .r
  2 panel-line ." Level " level 8 .r ;

: draw-terminal ( -- )
  height 0 do  i draw-row  loop
  next-piece @ shown-next @ <> if  next-piece @ shown-next !  draw-next  then
  score 2@ shown-score 2@ d= 0= if  score 2@ shown-score 2!  draw-score  then ;

: draw-frame ( -- )
  height 0 do
    well-left 1- i well-top + at-xy ." |"  width 2* spaces ." |"
  loop
  well-left 1- height well-top + at-xy
  ." +" width 0 do ." --" loop ." +" ;

: draw-help ( -- )
  4 panel-line ." Next"
  9 panel-line ." Left, right   move"
  10 panel-line ." Up            turn"
  11 panel-line ." Down          fall"
  12 panel-line ." Space         drop"
  13 panel-line ." P             pause"
  14 panel-line ." S             save"
  15 panel-line ." Q             give up" ;

\ Draw what never changes, and forget the rest, so that it is all drawn again.
: open-terminal ( -- )
  page hide-cursor draw-frame draw-help
  height 0 do  0 solid i shown-row 2!  loop
  -1 shown-next !  -1. shown-score 2! ;

\ Move to the line under the well, and empty it.
: notice ( -- )  0 height well-top + 2 + at-xy clear-line ;
