\ A linked list of players on the heap: merge sort by recursion with locals, pruning, and a vector that grows.
begin-structure player  field: p.next  field: p.score  cfield: p.team  end-structure
variable players  variable state
0 value scores  0 value #scores  0 value capacity

: dice ( -- u )  state @ 109 * 89 + 8191 and dup state ! ;
: enrol ( -- )
  player allocate throw {: p :}
  dice p p.score !  dice 5 rshift 7 and p p.team c!  players @ p p.next !  p players ! ;

: halve {: list | fast -- back :}
  list p.next @ to fast
  begin  fast while  fast p.next @ dup to fast while  fast p.next @ to fast  list p.next @ to list  repeat then
  list p.next @  0 list p.next ! ;
: merge {: a b tail -- :}
  begin  a 0<> b 0<> and while
    a p.score @ b p.score @ > if  b  b p.next @ to b  else  a  a p.next @ to a  then
    dup tail !  p.next to tail
  repeat  a b or tail ! ;
: sort {: head | back -- :}
  head @ 0= if exit then  head @ p.next @ 0= if exit then
  head @ halve to back  head recurse  head @  back head !  head recurse  head @ head merge ;

: remember ( n -- )
  #scores capacity = if  capacity 2* to capacity  scores capacity cells resize throw to scores  then
  scores #scores cells + !  #scores 1+ to #scores ;
: dismiss {: team | link p -- :}
  players to link
  begin  link @ dup to p while
    p p.team c@ team = if  p p.score @ remember  p p.next @ link !  p free throw  else  p p.next to link  then
  repeat ;

: bench ( -- checksum )
  1 state !  0 players !  0 to #scores  4 to capacity  4 cells allocate throw to scores
  4 0 do  60 0 do  enrol  loop  players sort  i dismiss  loop  8 0 do  i dismiss  loop
  0  #scores 0 ?do  5 * scores i cells + @ +  loop  scores free throw ;
