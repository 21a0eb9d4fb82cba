resource Shared = {
  param
    Bool = False | True ;
    Number = Sg | Pl ;
    Person = P1 | P2 | P3 ;
    Time = Pres | Perf ;
    Polarity = Yes | No ;
    Order = Main | Question | Sub ;
    Aux = Have | Be ;
    VForm = Inf | Part | Fin Number Person ;
  oper
    Verb : Type = {s : VForm => Str ; aux : Aux} ;
    verb : Aux -> (_,_,_,_,_,_,_,_ : Str) -> Verb = \aux,inf,part,a,b,c,d,e,f -> {
      s = table {
        Inf => inf ; Part => part ;
        Fin Sg P1 => a ; Fin Sg P2 => b ; Fin Sg P3 => c ; Fin Pl P1 => d ; Fin Pl P2 => e ; Fin Pl P3 => f
        } ;
      aux = aux
      } ;
}
