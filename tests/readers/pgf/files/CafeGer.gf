-- Tables over records and numbers, a lincat without a record, and a pre that holds an argument.
concrete CafeGer of Cafe = open Predef in {
  flags case_sensitive = off ;
  param Number = Sg | Pl ; Gender = Masc | Fem | Neutr ; Case = Nom | Acc ;
  lincat Order = Str ;
         Item = {s : Case => {article, noun : Str}} ;
         Kind = {s : {n : Number ; c : Case} => Str ; g : Gender ; hot : Ints 1} ;
         Verb = Number => Ints 1 => Str ;
         Guest = {s : Str ; n : Number ; p : Ints 1} ;
  lin Wants g v i = g.s ++ v ! g.n ! g.p ++ (i.s ! Acc).article ++ (i.s ! Acc).noun ;
      Table n = "Tisch" ++ n.s ;
      Share i = pre {"b" => (i.s ! Nom).noun ; _ => "alles"} ++ "bitte" ;
      One k = {s = \\c => {article = case <k.g, c> of {<Masc, Acc> => "einen" ; <Fem, _> => "eine" ; _ => "ein"} ;
                           noun = k.s ! {n = Sg ; c = c}}} ;
      Many k = {s = \\c => {article = table (Ints 1) ["viele" ; "zwei"] ! k.hot ; noun = k.s ! {n = Pl ; c = c}}} ;
      Hot k = {s = \\f => k.s ! f ++ "heiß" ; g = k.g ; hot = 1} ;
      Egg = noun "Ei" "Eier" Neutr ;
      Tea = noun "Tee" "Tees" Masc ;
      Soup = noun "Suppe" "Suppen" Fem ;
      Take = table {Sg => table {0 => "nehme" ; 1 => "nimmt"} ; Pl => \\_ => "nehmen"} ;
      I = {s = "ich" ; n = Sg ; p = 0} ;
      She = {s = "sie" ; n = Sg ; p = 1} ;
      They = {s = "sie" ; n = Pl ; p = 1} ;
  oper noun : Str -> Str -> Gender -> {s : {n : Number ; c : Case} => Str ; g : Gender ; hot : Ints 1} =
         \one, many, g -> {s = table {{n = Sg} => one ; _ => many} ; g = g ; hot = 0} ;
}
