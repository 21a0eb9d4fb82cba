concrete CensusEng of Census = {
  lincat Answer, Numbers = Str ;
  lin
    Yes = "yes" ;
    No = "no" ;
    Go = "go" ;
    Stop = "stop" ;
    Start = "start" ;
    Help = "help" ;
    Repeat = "repeat" ;
    Plain numbers = numbers ;
    Enter numbers = "enter" ++ numbers ;
    One number = number.s ;
    More number numbers = number.s ++ numbers ;
}
