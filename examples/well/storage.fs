\ The best scores and a saved game, on the SD card. The game also works without a card.

require file  require string
require rules.fs

5 constant #best
3 constant /initials

\ The scores are kept just as they are shown, a line each, so that a PC can read the file too.
12 constant /entry
create best  #best /entry * allot

: entry ( u -- c-addr )  /entry * best + ;
: entry-score ( u -- ud )  0. rot entry /initials + 8 bl skip >number 2drop ;

: set-entry {: initials low high place -- :}
  place entry /entry blank
  initials place entry /initials move
  low high <# #s #>  place entry 11 + over - swap move
  10 place entry 11 + c! ;

: clear-best ( -- )  #best 0 do  s" ---" drop 0. i set-entry  loop ;

\ The place that a score has earned, which is #BEST if it has earned none.
: rank ( ud -- u )
  #best 0 do
    i entry-score 2over d< if  2drop i unloop exit  then
  loop 2drop #best ;

: enter-best ( c-addr ud -- )
  2dup rank dup #best = if  2drop 2drop exit  then  >r
  r@ entry  r@ 1+ entry  #best r@ - 1- /entry * move
  r> set-entry ;

: .best ( -- )  #best 0 do  ."   " i 1+ .  i entry /entry 1- type cr  loop ;

\ Read a file that must have exactly this size. If it has not, the memory is left as it was.
: read-whole {: start size name length -- flag :}
  name length r/o open-file if  drop false exit  then  {: file :}
  file file-size 0= >r  size 0 d= r> and
  dup if  drop  start size file read-file 0= swap size = and  then
  file close-file drop ;

: scores-name ( -- c-addr u )  s" scores.txt" ;
: load-best ( -- )  best #best /entry * scores-name read-whole 0= if clear-best then ;
: save-best ( -- ior )  best #best /entry * scores-name save-file ;

\ The digit is the version of the record in rules.fs. Change it when that changes.
: game-name ( -- c-addr u )  s" well1.sav" ;
: save-game ( -- ior )  game /game game-name save-file ;
: load-game ( -- flag )  game /game game-name read-whole ;
