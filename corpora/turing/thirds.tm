// Is the input's length a multiple of three? One work cell holds the remainder: constant space.
// Try --tape '(111){n}'.
name: thirds
init: count
accept: multiple

count,1,_
count,1,1,>,-

count,1,1
count,1,2,>,-

count,1,2
count,1,_,>,-

count,_,_
multiple,_,_,-,-
