-- What the speakers of the AN4 recordings say when they spell nothing: commands and numbers.
abstract Census = {
  flags startcat = Answer ;
  cat Answer ; Numbers ;
  fun
    Yes, No, Go, Stop, Start, Help, Repeat : Answer ;
    Plain, Enter : Numbers -> Answer ;
    One : Int -> Numbers ;
    More : Int -> Numbers -> Numbers ;
}
