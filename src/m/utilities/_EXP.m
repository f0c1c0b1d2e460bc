%EXP ; Raises %I to the power %J
 SET %I=$$FUNC(%I,%J)
 QUIT
 ;
INT NEW %I,%J
 READ !,"Power:  ",%J,!,"Number: ",%I
 WRITE !,%I," raised to ",%J," is ",$$FUNC(%I,%J),!
 QUIT
 ;
FUNC(number,power) QUIT $SELECT(number<0&(power#1):"",1:number**power)
