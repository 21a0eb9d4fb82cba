abstract Cafe = {
  flags startcat = Order ;
  cat Order ; Item ; Kind ; Verb ; Guest ; Var ; Ghost ; Portion Kind ;
  fun Wants : Guest -> Verb -> Item -> Order ;
      Table : Int -> Order ;
      Called : String -> Order ;
      Each : (Var -> Order) -> Order ;
      Half : (k : Kind) -> Portion k -> Order ;
      Haunt : Ghost -> Order ;
      Share : Item -> Order ;
      Small : (k : Kind) -> Portion k ;
      One, Many, Some : Kind -> Item ;
      Egg, Tea, Rice, Soup : Kind ;
      Take, Pick : Verb ;
      I, She, They : Guest ;
      same : Kind -> Kind ;
  data Hot : Kind -> Kind ;
  def same (Hot k) = Hot (same k) ;
      same k = k ;
}
