\ MS, while other tasks run.

s" include ticking.fs" kernel.TICK_POSSIBLE 0<> and evaluate
s" include counting.fs" kernel.TICK_POSSIBLE 0= and evaluate

private
: less-elapsed ( u1 time1 -- u2 time2 )  clock@ tuck swap - rot 2dup u< if  swap -  else  2drop 0  then swap ;
: is-alone? ( -- flag )  kernel.next_task c@ 0=  kernel.task c@ $80 and or ;
: share-ms ( u -- )
  is-alone? if  (ms) exit  then
  clock@ begin  over while  over spend-ms  (pause) less-elapsed  repeat 2drop ;
' share-ms is wait-ms
