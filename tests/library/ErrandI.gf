incomplete concrete ErrandI of Errand = open Shared, Syntax in {
  lincat
    Cl = Clause ; VP = Phrase ; NP = Nominal ; CN = Noun ; Det = Determiner ; A = Adjective ;
    V, VV = Verb ;
    V2 = Verb ** {c : Preposition} ;
    V3 = Verb ** {c, d : Preposition} ;
    Prep = Preposition ;
    Tense = {s : Str ; t : Time} ;
    Pol = {s : Str ; p : Polarity} ;
  lin
    Say t p cl = {s = t.s ++ p.s ++ cl.s ! t.t ! p.p ! Main} ;
    Ask t p cl = {s = t.s ++ p.s ++ cl.s ! t.t ! p.p ! Question ++ "?"} ;
    Because t p cl why = {s = t.s ++ p.s ++ cl.s ! t.t ! p.p ! Main ++ because ++ why.s ! t.t ! Yes ! Sub} ;
    Pred = predicate ;
    Both np one other = {
      s = \\t,p,o => (predicate np one).s ! t ! p ! o ++ and ++ (predicate (unsaid np) other).s ! t ! p ! o
      } ;
    UseV = phrase ;
    Compl v np = object v.c np (phrase v) ;
    Compl3 v whom what = object v.d what (object v.c whom (phrase v)) ;
    Modal = modal ;
    AdvVP vp adv = adverb adv.s vp ;
    PrepNP prep np = {s = governed prep np} ;
    DetCN = determine ;
    Mod = modify ;
    Present = {s = [] ; t = Pres} ;
    Perfect = {s = [] ; t = Perf} ;
    Pos = {s = [] ; p = Yes} ;
    Neg = {s = [] ; p = No} ;
    The = definite Sg ;
    ThePl = definite Pl ;
}
