-- The running example of Ljunglöf (2007), with enough words to make sentences.
abstract Paper = {
  flags startcat = S ;
  cat S ; NP ; VP ; TV ;
  fun
    s : NP -> VP -> S ;
    vp : TV -> NP -> VP ;
    mary, children : NP ;
    love, watch : TV ;
}
