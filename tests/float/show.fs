: show ( F: r -- )  fdup f. fdup fs. fe. ;
: show-stack ( F: r1 r2 -- )  f.s fdrop fdrop f.s ;
