-- Soup has no lin, Rice no plural, and Share nothing for a singular.
concrete CafeEng of Cafe = open Predef in {
  param Number = Sg | Pl ; Person = P1 | P3 ; Tense = now | before ;
        Agr = Ag Number Person ; Form = Inf | Fin Tense Agr ;
  lincat Order = {short : Str ; long : Tense => Str} ;
         Item = {s : Str ; n : Number} ;
         Kind = {s : Number => Str} ;
         Verb = {s : Form => Str ; particle : Str} ;
         Guest = {s : Str ; a : Agr} ;
  linref Order = \o -> o.long ! now ++ SOFT_BIND ++ "," ++ o.long ! before ;
  lin Wants g v i = {short = i.s ; long = \\t => g.s ++ v.s ! Fin t g.a ++ i.s ++ v.particle} ;
      Table n = order ("table" ++ n.s) ;
      Called name = order (CAPIT ++ "for" ++ name.s) ;
      Each o = order ("each" ++ o.$0 ++ o.short) ;
      Half k p = order (p.s ++ k.s ! Sg) ;
      Haunt g = order g.s ;
      Share i = case i.n of {Sg => variants {} ; Pl => order (("share" | "split") ++ i.s)} ;
      Small _ = {s = "small"} ;
      One k = {s = pre {"e" => "an" ; _ => "a"} ++ k.s ! Sg ; n = Sg} ;
      Many k = {s = k.s ! Pl ; n = Pl} ;
      Some k = {s = "some" ++ k.s ! Sg ; n = Sg} | {s = "some" ++ k.s ! Pl ; n = Pl} ;
      Hot k = {s = \\n => "hot" ++ k.s ! n} ;
      Egg = {s = table {Sg => "egg" ; Pl => "egg" ++ BIND ++ "s"}} ;
      Tea = {s = table {Sg => "tea" ; Pl => "teas"}} ;
      Rice = {s = table {Sg => "rice" ; Pl => nonExist}} ;
      Take = verb "take" "took" [] ;
      Pick = verb "pick" "picked" "up" ;
      I = {s = "I" ; a = Ag Sg P1} ;
      She = {s = "she" ; a = Ag Sg P3} ;
      They = {s = "they" ; a = Ag Pl P3} ;
      same k = k ;
  oper order : Str -> {short : Str ; long : Tense => Str} = \s -> {short = s ; long = table {now => s ; before => "again"}} ;
       verb : Str -> Str -> Str -> {s : Form => Str ; particle : Str} = \go, went, p ->
         {s = table {Fin now (Ag Sg P3) => go + "s" ; Fin before _ => went ; _ => go} ; particle = p} ;
}
