%RANDSTR(length,ranges,codes) ; A random string, of the characters in ranges such as "65:1:90,95" that fit pattern codes such as "AN"
 NEW at,choices,code,result
 SET (choices,result)=""
 XECUTE "FOR code="_$SELECT($GET(ranges)="":"0:1:255",1:ranges)_" IF $CHAR(code)?@(1_$SELECT($GET(codes)="""":""E"",1:codes)) SET choices=choices_$CHAR(code)"
 IF choices'="" FOR at=1:1:$GET(length,8) SET result=result_$EXTRACT(choices,$RANDOM($LENGTH(choices))+1)
 QUIT result
