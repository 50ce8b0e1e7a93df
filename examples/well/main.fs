\ Well: a game of falling pieces for Ben Eater's computer. README.md says how to play it.
\
\ Three tasks share the work. One reads the keys, one lets the piece fall, and one draws.
\ A task gives way only when it waits, so none of them ever sees a move half made.

require tasks
require rules.fs
require robot.fs
require terminal.fs
require display.fs
require storage.fs

task gravity
task painter

: pull ( -- )  begin  fall-time ms fall  again ;
: draw ( -- )  draw-terminal draw-display ;
: paint ( -- )  begin  draw 20 ms  again ;

: start-gravity ( -- )  ['] pull gravity launch ;
: start-painter ( -- )  ['] paint painter launch ;
: freeze ( -- )  gravity kill  painter kill  draw  notice ;

: open-screens ( -- )  open-terminal open-display start-painter ;
: close-screens ( -- )  freeze show-cursor ;

\ Keys.

: capital ( char1 -- char2 )  dup [char] a [char] z 1+ within if 32 - then ;

\ The numbers that are drawn while the player thinks make each game another.
: await-key ( -- x )  begin  rnd drop pause  ekey? until  ekey capital ;

\ Keys that were meant for the game must not answer the next question.
: forget-keys ( -- )  begin ekey? while  ekey drop  repeat ;

: .outcome ( ior -- )  if  ." The card could not be written."  else  ." Saved."  then ;

: go-on ( -- )  ."  Press a key to go on."  await-key drop  notice  start-painter start-gravity ;

: give-up ( -- )  true game >over ! ;

: obey ( x -- )
  case
    k-left of  go-left  endof
    k-right of  go-right  endof
    k-up of  rotate  endof
    k-down of  fall  endof
    bl of  plunge  endof
    [char] P of  freeze ." Paused." go-on  endof
    [char] S of  freeze ." Saving... " save-game .outcome go-on  endof
    [char] Q of  give-up  endof
  endcase ;

\ The end of a game.

create initials  /initials allot

: ask-initials ( -- )
  ." That is one of the best scores. Your initials: "
  initials /initials blank  initials /initials accept drop
  /initials 0 do  initials i + dup c@ capital swap c!  loop ;

: finish ( -- )
  ." The game is over. "  forget-keys
  score 2@ rank #best < if
    ask-initials  initials score 2@ enter-best
    cr save-best .outcome
  then
  ."  Press a key." await-key drop ;

\ Playing.

: play ( -- )
  open-screens start-gravity
  begin  ekey? if  ekey capital obey  else  10 ms  then  over? until
  close-screens finish ;

: resume ( -- )
  load-game if  play  else  ." There is no saved game. Press a key." await-key drop  then ;

: robot-move ( -- )  best-place  begin  60 ms  2dup steer until  2drop plunge ;

: demonstrate ( -- )
  new-game open-screens  notice ." Press a key to stop."
  begin  robot-move  over? ekey? or until
  close-screens forget-keys ;

: title ( -- )
  s" WELL" s" N: new  D: demo" display-lines
  page ." WELL" cr cr .best cr
  ." N starts a new game, R resumes the saved one, and D shows a demonstration." cr ;

: main ( -- )
  load-best
  begin
    title await-key case
      [char] N of  new-game play  endof
      [char] R of  resume  endof
      [char] D of  demonstrate  endof
    endcase
  again ;
