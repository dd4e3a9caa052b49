; Moves a last a before the b that precede it, by swaps in place: linear space. Try --tape 'b{n}a'.
; $INITIAL_TAPE: bbba

; Go to the end.
0 _ _ l last
0 * * r 0

; Carry the a to the left, for as long as a b stands before it.
last a a l before
last * * * halt
before b a r behind
before * * * halt
behind a b l last
