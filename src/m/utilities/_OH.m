%OH ; Octal to hexadecimal: %OH
 SET %OH=$$FUNC(%OH)
 QUIT
 ;
INT READ !,"Octal: ",%OH
 GOTO %OH
 ;
FUNC(number) ;
 QUIT $$CONVERT^%RADIX(number,8,16)
