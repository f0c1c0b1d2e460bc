%GO ; Writes globals to a GO or ZWR file, for %GI
 NEW %ZG,device,format,io,label,name,node,nodes,value
 WRITE !,"Global Output Utility",!
 DO ^%GSEL IF '%ZG WRITE !,"No globals selected",! QUIT
 READ !,"Header Label: ",label,!,!,"Output Format: GO or ZWR: ",format,!
 SET format=$SELECT($ZCONVERT($EXTRACT(format),"U")="G":"GO",1:"ZWR"),io=$IO,device=$$DEVICE^%RSEL(),(name,nodes)=""
 USE device
 WRITE $SELECT(label="":"%GO Global Output Utility",1:label),$SELECT($ZCHSET="M":"",1:" UTF-8"),!
 WRITE "GT.M ",$ZDATE($HOROLOG,"DD-MON-YEAR 24:60:SS"),$SELECT(format="ZWR":" ZWR",1:""),!
 FOR  SET name=$ORDER(%ZG(name)) QUIT:name=""  SET node=$$FIRST^%GSEL(name) FOR  QUIT:node=""  DO  SET node=$QUERY(@node)
 . SET value=@node
 . IF format="ZWR" WRITE node,"=",$ZWRITE(value),! SET nodes=nodes+1 QUIT
 . IF value'[$CHAR(10) WRITE node,!,value,! SET nodes=nodes+1 QUIT
 . USE io WRITE !,node," is left out: it holds a newline, which only ZWR can.",! USE device
 WRITE !!
 CLOSE:device'=$PRINCIPAL device
 USE io WRITE ! DO LIST^%GSEL(.%ZG)
 WRITE !!,"Total of ",$$COUNT^%RSEL(+nodes,"node")," in ",$$COUNT^%RSEL(%ZG,"global"),".",!
 QUIT
