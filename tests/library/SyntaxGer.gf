-- The finite verb is first, second or last, and pronouns stand before the negation and other objects.
instance SyntaxGer of Syntax = open Shared in {
  param
    Gender = Masc | Fem | Neut ;
    Case = Nom | Acc | Dat ;
    GenNum = One Gender | Many ;
    Agr = Ag GenNum Person ;
  oper
    Nominal : Type = {s : Case => Str ; a : Agr ; isPron : Bool} ;
    Noun : Type = {s : Number => Case => Str ; g : Gender} ;
    Determiner : Type = {s : Gender => Case => Str ; n : Number} ;
    Adjective : Type = {s : GenNum => Case => Str} ;
    Preposition : Type = {s : Str ; c : Case ; isCase : Bool} ;
    Phrase : Type = {v : Verb ; light, heavy, oblique, adv, inf : Str ; isModal : Bool} ;

    because = "weil" ;
    and = "und" ;
    unsaid np = np ** {s = \\_ => []} ;
    phrase v = {v = v ; light, heavy, oblique, adv, inf = [] ; isModal = False} ;
    governed p np = p.s ++ np.s ! p.c ;
    object p np vp = case <p.isCase, np.isPron> of {
      <True, True> => vp ** {light = governed p np ++ vp.light} ;
      <True, False> => vp ** {heavy = vp.heavy ++ governed p np} ;
      _ => vp ** {oblique = vp.oblique ++ governed p np}
      } ;
    modal v vp = vp ** {v = v ; inf = vp.inf ++ vp.v.s ! Inf ; isModal = True} ;
    adverb s vp = vp ** {adv = vp.adv ++ s} ;
    predicate np vp = {
      s = \\t,p,order =>
        let
          form : VForm = case np.a of {Ag Many person => Fin Pl person ; Ag _ person => Fin Sg person} ;
          finite : Str = case t of {Pres => vp.v.s ! form ; Perf => (auxiliary vp.v.aux).s ! form} ;
          last : Str = case <t, vp.isModal> of {
            <Pres, _> => [] ; <_, True> => vp.v.s ! Inf ; _ => vp.v.s ! Part
            } ;
          rest : Str = vp.light ++ vp.heavy ++ case p of {Yes => [] ; No => "nicht"} ++
                       vp.adv ++ vp.oblique ++ vp.inf ++ last
        in case order of {
          Main => np.s ! Nom ++ finite ++ rest ;
          Question => finite ++ np.s ! Nom ++ rest ;
          Sub => np.s ! Nom ++ rest ++ finite
          }
      } ;
    determine det cn = {
      s = \\c => det.s ! cn.g ! c ++ cn.s ! det.n ! c ; a = Ag (genNum cn.g det.n) P3 ; isPron = False
      } ;
    modify a cn = {s = \\n,c => a.s ! genNum cn.g n ! c ++ cn.s ! n ! c ; g = cn.g} ;
    definite n = {
      s = \\g => case genNum g n of {
        One Masc => cases "der" "den" "dem" ; One Fem => cases "die" "die" "der" ;
        One Neut => cases "das" "das" "dem" ; Many => cases "die" "die" "den"
        } ;
      n = n
      } ;

    genNum : Gender -> Number -> GenNum = \g,n -> case n of {Sg => One g ; Pl => Many} ;
    cases : (_,_,_ : Str) -> Case => Str = \nom,acc,dat -> table {Nom => nom ; Acc => acc ; Dat => dat} ;
    auxiliary : Aux -> Verb = \aux -> case aux of {
      Have => verb Have "haben" "gehabt" "habe" "hast" "hat" "haben" "habt" "haben" ;
      Be => verb Be "sein" "gewesen" "bin" "bist" "ist" "sind" "seid" "sind"
      } ;
    regular : Aux -> (_,_,_ : Str) -> Verb = \aux,x,changed,part ->
      verb aux (x + "en") part (x + "e") (changed + "st") (changed + "t") (x + "en") (x + "t") (x + "en") ;
    noun : Str -> Str -> Gender -> Noun = \one,many,g -> {
      s = table {Sg => \\_ => one ; Pl => cases many many (many + "n")} ; g = g
      } ;
    adjective : Str -> Adjective = \stem -> {
      s = \\gn,c => stem + case <gn, c> of {<One _, Nom> | <One (Fem | Neut), Acc> => "e" ; _ => "en"}
      } ;
    pronoun : (_,_,_ : Str) -> Agr -> Nominal = \nom,acc,dat,a -> {s = cases nom acc dat ; a = a ; isPron = True} ;
    bare : Case -> Preposition = \c -> {s = [] ; c = c ; isCase = True} ;
    preposition : Str -> Case -> Preposition = \s,c -> {s = s ; c = c ; isCase = False} ;
}
