// Are the brackets balanced? The work tape has their depth in binary, the lowest bit first: logarithmic space.
// Try --tape '({n}){n}'.
name: brackets
init: scan
accept: balanced

// An opening bracket adds one.
scan,(,_
scan,(,1,>,-
scan,(,0
scan,(,1,>,-
scan,(,1
carry,(,0,-,>
carry,(,1
carry,(,0,-,>
carry,(,0
rewind,(,1,-,<
carry,(,_
rewind,(,1,-,<

// A closing one takes one away. Below zero no rule applies.
scan,),1
scan,),0,>,-
scan,),0
borrow,),1,-,>
borrow,),0
borrow,),1,-,>
borrow,),1
rewind,),0,-,<

// Back to the lowest bit, and on to the next bracket.
rewind,(,0
rewind,(,0,-,<
rewind,),1
rewind,),1,-,<
rewind,(,_
scan,(,_,>,>
rewind,),_
scan,),_,>,>

// At the end every bit must be 0.
scan,_,0
scan,_,0,-,>
scan,_,_
balanced,_,_,-,-
