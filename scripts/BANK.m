BANK ; Eight processes move money without LOCK while they are killed. Copy it to ROUTINES: fieldmark m -run BANK
 NEW i,kills,pid,sum
 KILL ^bank,^moves,^ticket,^ready,^stop
 FOR i=1:1:10 SET ^bank(i)=1000
 FOR i=1:1:8 JOB work SET pid(i)=$ZJOB
 FOR  QUIT:$GET(^ready)=8  HANG .05
 FOR kills=1:1:4 HANG .3 IF $ZSIGPROC(pid(kills),9)
 HANG .5 SET ^stop=1
 FOR  QUIT:$GET(^ready)=4  HANG .05
 SET sum=0 FOR i=1:1:10 SET sum=sum+^bank(i)
 SET (i,kills)="" FOR  SET i=$ORDER(^ticket(i)) QUIT:i=""  SET kills=kills+(^ticket(i)>1)
 WRITE "total ",sum," moves ",^moves," tickets ",^ticket," given twice ",+kills,!
 ZHALT sum'=10000!kills
work NEW from,to
 IF $INCREMENT(^ready)
 FOR  QUIT:$DATA(^stop)  DO
 . SET from=$RANDOM(10)+1,to=$RANDOM(10)+1
 . TSTART () SET ^bank(from)=^bank(from)-7,^bank(to)=^bank(to)+7,^moves=$GET(^moves)+1 TCOMMIT
 . IF $INCREMENT(^ticket($INCREMENT(^ticket)))
 IF $INCREMENT(^ready,-1)
 QUIT
