%HO ; Hexadecimal to octal: %HO
 SET %HO=$$FUNC(%HO)
 QUIT
 ;
INT READ !,"Hexadecimal: ",%HO
 GOTO %HO
 ;
FUNC(number) ;
 QUIT $$CONVERT^%RADIX($$HEX^%RADIX(number),16,8)
