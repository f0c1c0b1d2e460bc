%OD ; Octal to decimal: %OD
 SET %OD=$$FUNC(%OD)
 QUIT
 ;
INT READ !,"Octal: ",%OD
 GOTO %OD
 ;
FUNC(number) ;
 QUIT $$CONVERT^%RADIX(number,8,10)
