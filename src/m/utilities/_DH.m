%DH ; Decimal to hexadecimal: %DH, with at least %DL digits
 SET:'$DATA(%DL) %DL=8
 SET %DH=$$FUNC(%DH,%DL)
 QUIT
 ;
INT NEW %DL
 READ !,"Decimal: ",%DH,!,"Digits:  ",%DL
 SET %DH=$$FUNC(%DH,%DL)
 QUIT
 ;
FUNC(number,digits) ;
 QUIT $$DECIMAL^%RADIX(number,16,$SELECT($GET(digits)="":8,1:digits))
