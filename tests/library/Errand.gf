-- A small application on a small resource library, with the features that make GF multiply rules out.
abstract Errand = {
  flags startcat = S ;
  cat S ; Cl ; VP ; NP ; CN ; Det ; A ; V ; V2 ; V3 ; VV ; Adv ; Prep ; Tense ; Pol ;
  fun
    Say, Ask : Tense -> Pol -> Cl -> S ;
    Because : Tense -> Pol -> Cl -> Cl -> S ;
    Pred : NP -> VP -> Cl ;
    Both : NP -> VP -> VP -> Cl ;
    UseV : V -> VP ;
    Compl : V2 -> NP -> VP ;
    Compl3 : V3 -> NP -> NP -> VP ;
    Modal : VV -> VP -> VP ;
    AdvVP : VP -> Adv -> VP ;
    PrepNP : Prep -> NP -> Adv ;
    DetCN : Det -> CN -> NP ;
    Mod : A -> CN -> CN ;
    Present, Perfect : Tense ;
    Pos, Neg : Pol ;
    I, You, He, She, We, They : NP ;
    The, ThePl : Det ;
    Book, Letter, Child : CN ;
    Small, New : A ;
    Sleep, Arrive : V ;
    See, Help, Talk : V2 ;
    Give, Show : V3 ;
    Want : VV ;
    With, For : Prep ;
}
