-- A pronoun in the accusative or dative is a clitic before the verb, and the participle agrees with it.
instance SyntaxIta of Syntax = open Shared, Predef in {
  param
    Gender = Masc | Fem ;
    Case = Nom | Acc | Dat | Obl ;
    Agr = Ag Gender Number Person ;
    Form = Full Case | Clitic Case | BeforeClitic ;
    Slot = Free | Taken Agr ;
  oper
    Nominal : Type = {s : Form => Str ; a : Agr ; isPron : Bool} ;
    Noun : Type = {s : Number => Str ; g : Gender} ;
    Determiner : Type = {s : Gender => Case => Str ; n : Number} ;
    Adjective : Type = {s : Gender => Number => Str} ;
    Preposition : Type = {s : Str ; c : Case} ;
    Phrase : Type = {v : Verb ; dat : Bool => Str ; acc : Str ; direct : Slot ; comp, adv, inf : Str} ;

    because = "perché" ;
    and = "e" ;
    unsaid np = np ** {s = \\_ => []} ;
    phrase v = {v = v ; dat = \\_ => [] ; acc, comp, adv, inf = [] ; direct = Free} ;
    governed p np = p.s ++ np.s ! Full p.c ;
    object p np vp = case <np.isPron, p.c> of {
      <True, Acc> => vp ** {acc = np.s ! Clitic Acc ; direct = Taken np.a} ;
      <True, Dat> => vp ** {dat = table {True => np.s ! BeforeClitic ; False => np.s ! Clitic Dat}} ;
      _ => vp ** {comp = governed p np ++ vp.comp}
      } ;
    modal v vp = vp ** {v = v ; inf = vp.v.s ! Inf ++ vp.inf} ;
    adverb s vp = vp ** {adv = vp.adv ++ s} ;
    predicate np vp = {
      s = \\t,p,_ =>
        let
          form : VForm = case np.a of {Ag _ n person => Fin n person} ;
          clitics : Str = vp.dat ! (case vp.direct of {Free => False ; _ => True}) ++ vp.acc ;
          ending : Str = case <vp.v.aux, vp.direct> of {
            <Be, _> => agreeing np.a ; <_, Taken a> => agreeing a ; _ => "o"
            } ;
          verbs : Str = case t of {
            Pres => vp.v.s ! form ;
            Perf => (auxiliary vp.v.aux).s ! form ++ vp.v.s ! Part ++ BIND ++ ending
            }
        in np.s ! Full Nom ++ case p of {Yes => [] ; No => "non"} ++ clitics ++ verbs ++
           vp.inf ++ vp.comp ++ vp.adv
      } ;
    determine det cn = {
      s = table {Full c => det.s ! cn.g ! c ++ cn.s ! det.n ; _ => []} ;
      a = Ag cn.g det.n P3 ;
      isPron = False
      } ;
    modify a cn = {s = \\n => cn.s ! n ++ a.s ! cn.g ! n ; g = cn.g} ;
    definite n = {
      s = \\g,c => case <c, g, n> of {
        <Dat, Masc, Sg> => "al" ; <Dat, Fem, Sg> => "alla" ; <Dat, Masc, Pl> => "ai" ; <Dat, Fem, Pl> => "alle" ;
        <_, Masc, Sg> => "il" ; <_, Fem, Sg> => "la" ; <_, Masc, Pl> => "i" ; <_, Fem, Pl> => "le"
        } ;
      n = n
      } ;

    vowel : Gender -> Number -> Str = \g,n ->
      case <g, n> of {<Masc, Sg> => "o" ; <Fem, Sg> => "a" ; <Masc, Pl> => "i" ; <Fem, Pl> => "e"} ;
    agreeing : Agr -> Str = \a -> case a of {Ag g n _ => vowel g n} ;
    auxiliary : Aux -> Verb = \aux -> case aux of {
      Have => verb Have "avere" "avut" "ho" "hai" "ha" "abbiamo" "avete" "hanno" ;
      Be => verb Be "essere" "stat" "sono" "sei" "è" "siamo" "siete" "sono"
      } ;
    regular : Aux -> Str -> Verb = \aux,inf -> case inf of {
      x + "are" => verb aux inf (x + "at") (x + "o") (x + "i") (x + "a") (x + "iamo") (x + "ate") (x + "ano") ;
      x + "ire" => verb aux inf (x + "it") (x + "o") (x + "i") (x + "e") (x + "iamo") (x + "ite") (x + "ono") ;
      x + "ere" => verb aux inf (x + "ut") (x + "o") (x + "i") (x + "e") (x + "iamo") (x + "ete") (x + "ono")
      } ;
    noun : Str -> Gender -> Noun = \stem,g -> {s = \\n => stem + vowel g n ; g = g} ;
    adjective : Str -> Adjective = \stem -> {s = \\g,n => stem + vowel g n} ;
    pronoun : (_,_,_,_,_ : Str) -> Agr -> Nominal = \nom,obl,acc,dat,before,a -> {
      s = table {
        Full Nom => nom ; Full Dat => "a" ++ obl ; Full _ => obl ;
        Clitic Dat => dat ; Clitic _ => acc ; BeforeClitic => before
        } ;
      a = a ;
      isPron = True
      } ;
    bare : Case -> Preposition = \c -> {s = [] ; c = c} ;
}
