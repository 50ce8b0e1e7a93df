\ The pieces, the rules and the robot.

0 shape>piece constant bar
1 shape>piece constant square
2 shape>piece constant tee
: rows ( piece -- bits1 bits2 bits3 bits4 )  4 0 do  dup i piece-row swap  loop drop ;
: holding ( piece -- )  new-game piece ! ;
: cells! ( bits u -- )  >r 3 lshift walls or r> row ! ;
: cells@ ( u -- bits )  row @ 3 rshift 1023 and ;

\ The build has turned the pieces.
t{ tee rows -> %0100 %1110 0 0 }t
t{ tee turn-right rows -> %0100 %0110 %0100 0 }t
t{ bar turn-right rows -> 2 2 2 2 }t
t{ square turn-right rows -> square rows }t
t{ tee turn-right turn-right turn-right turn-right -> tee }t

\ Seven pieces in a row have every shape.
: shapes ( -- bits )  fill-bag 0  7 0 do  1 deal 4 / lshift or  loop ;
t{ shapes shapes -> 127 127 }t

\ The walls stop a piece, and nudge it when it turns.
: far-left ( -- )  width 0 do go-left loop ;
t{ bar holding far-left column @ -> 0 }t
t{ rotate far-left column @ -> -2 }t
t{ rotate column @ -> 0 }t

\ A piece lands on the floor, and earns a point for each line.
t{ square holding plunge  14 cells@ 15 cells@ -> %0001100000 %0001100000 }t
t{ score 2@ -> 14. }t

\ Full rows go, and those above come down.
square holding  %1110011111 15 cells!  %1110011111 14 cells!  %1000000001 13 cells!
t{ plunge cleared @ score 2@ -> 2 114. }t
t{ 15 cells@ 14 cells@ -> %1000000001 0 }t

\ Each level is faster, and pays more.
t{ new-game fall-time  10 cleared ! fall-time -> 800 686 }t
t{ 4 reward-rows score 2@ -> 2400. }t

\ The game ends when there is no room for a piece.
: careless ( -- u )  new-game 0 begin  plunge 1+ over? until ;
t{ careless 7 17 within -> true }t

\ The robot fills a gap, and keeps the well low.
bar holding  %1111110000 15 cells!
t{ best-place -> bar 6 }t
: quick-move ( -- )  best-place begin 2dup steer until 2drop plunge ;
: moves ( u -- )  0 do quick-move loop ;
t{ new-game 40 moves  over? cleared @ 12 > -> false true }t
