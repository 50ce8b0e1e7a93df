\ The table of the best scores. With no card, the words for the card must fail gently.

clear-best
s" ABC" drop 500. enter-best
s" DEF" drop 70000. enter-best
s" GHI" drop 500. enter-best

t{ 0 entry 11 s" DEF   70000" compare -> 0 }t
t{ 1 entry 11 s" ABC     500" compare -> 0 }t
t{ 2 entry-score 3 entry-score -> 500. 0. }t
t{ 70001. rank 600. rank 1. rank 0. rank -> 0 1 3 #best }t

\ What has been saved comes back, if there is a card.
t{ save-best 0=  load-best 0 entry-score 70000. d=  = -> true }t
t{ new-game 123. score 2!  save-game 0=  new-game load-game  = -> true }t
t{ load-game  score 2@ 123. d=  = -> true }t
