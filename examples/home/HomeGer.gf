-- German has gender and case, and a verb whose particle follows its object. The two parts of the verb make
-- the Regulus grammar a superset: it also has "prüfe das Licht ein", whose meaning does not decode.
concrete HomeGer of Home = {
  param
    Number = Sg | Pl ;
    Gender = Masc | Fem | Neut ;
    Case = Nom | Acc ;
  lincat
    Utterance, State = Str ;
    Command = {s : Politeness => Str} ;
    Action = {verb, particle : Str} ;
    Device = {s : Case => Str ; n : Number} ;
    Kind = {s : Number => Str ; g : Gender} ;
    Room = {s : Str ; g : Gender} ;
  param Politeness = Plain | Polite ;
  lin
    Order command = command.s ! Plain ;
    Request command = command.s ! Polite ;
    Ask device state = case device.n of {Sg => "ist" ; Pl => "sind"} ++ device.s ! Nom ++ state ;

    Do action device = imperative action (device.s ! Acc) ;
    Both action one other = imperative action (one.s ! Acc ++ "und" ++ other.s ! Acc) ;

    The kind = {s = \\c => article ! kind.g ! c ++ kind.s ! Sg ; n = Sg} ;
    All kind = {s = \\_ => "alle" ++ kind.s ! Pl ; n = Pl} ;
    In device room = device ** {s = \\c => device.s ! c ++ case room.g of {Fem => "in der" ; _ => "im"} ++ room.s} ;

    SwitchOn = {verb = "schalte" ; particle = "ein"} ;
    SwitchOff = {verb = "schalte" ; particle = "aus"} ;
    Check = {verb = "prüfe" ; particle = []} ;
    On = "an" ;
    Off = "aus" ;
    Light = noun "Licht" "Lichter" Neut ;
    Fan = noun "Ventilator" "Ventilatoren" Masc ;
    Radio = noun "Radio" "Radios" Neut ;
    Heater = noun "Heizung" "Heizungen" Fem ;
    Kitchen = {s = "Küche" ; g = Fem} ;
    Bedroom = {s = "Schlafzimmer" ; g = Neut} ;
    Hall = {s = "Flur" ; g = Masc} ;
    Garden = {s = "Garten" ; g = Masc} ;
  oper
    imperative : {verb, particle : Str} -> Str -> {s : Politeness => Str} = \action, object ->
      {s = \\p => action.verb ++ case p of {Plain => [] ; Polite => "bitte"} ++ object ++ action.particle} ;
    noun : Str -> Str -> Gender -> {s : Number => Str ; g : Gender} = \one, many, g ->
      {s = table {Sg => one ; Pl => many} ; g = g} ;
    article : Gender => Case => Str = table {
      Masc => table {Nom => "der" ; Acc => "den"} ;
      Fem => \\_ => "die" ;
      Neut => \\_ => "das"
    } ;
}
