concrete HomeEng of Home = {
  param Number = Sg | Pl ;
  lincat
    Utterance, Command, Action, State, Room = Str ;
    Device = {s : Str ; n : Number} ;
    Kind = {s : Number => Str} ;
  lin
    Order command = command ;
    Request command = "please" ++ command | command ++ "please" ;
    Ask device state = case device.n of {Sg => "is" ; Pl => "are"} ++ device.s ++ state ;

    Do action device = action ++ device.s ;
    Both action one other = action ++ one.s ++ "and" ++ other.s ;

    The kind = {s = "the" ++ kind.s ! Sg ; n = Sg} ;
    All kind = {s = "all the" ++ kind.s ! Pl ; n = Pl} ;
    In device room = device ** {s = device.s ++ "in the" ++ room} ;

    SwitchOn = ("switch" | "turn") ++ "on" ;
    SwitchOff = ("switch" | "turn") ++ "off" ;
    Check = "check" ;
    On = "on" ;
    Off = "off" ;
    Light = noun "light" ;
    Fan = noun "fan" ;
    Radio = noun "radio" ;
    Heater = noun "heater" ;
    Kitchen = "kitchen" ;
    Bedroom = "bedroom" ;
    Hall = "hall" ;
    Garden = "garden" ;
  oper
    noun : Str -> {s : Number => Str} = \word -> {s = table {Sg => word ; Pl => word + "s"}} ;
}
