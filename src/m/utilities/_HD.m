%HD ; Hexadecimal to decimal: %HD
 SET %HD=$$FUNC(%HD)
 QUIT
 ;
INT READ !,"Hexadecimal: ",%HD
 GOTO %HD
 ;
FUNC(number) ;
 QUIT $$CONVERT^%RADIX($$HEX^%RADIX(number),16,10)
