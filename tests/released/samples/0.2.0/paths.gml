graph [
  format 1
  version "0.2.0"
  command "gather"
  rounds 9
  messages 22
  check_ok 1
  node [ id 0 label "a" name "A&#223;" distance 0.0 x 6.0 y 50.0 longitude 6.0 latitude 50.0 graphics [ x 6.0 y 50.0 ] ]
  node [ id 7 label "7" distance 1.5 parent "a" x 7.0 y 51.0 longitude 7.0 latitude 51.0 graphics [ x 7.0 y 51.0 ] ]
  node [ id 1 label "c" distance 3.5 parent "7" x 8.5 y 50.0 longitude 8.5 latitude 50.0 graphics [ x 8.5 y 50.0 ] ]
  edge [ source 0 target 7 weight 1.5 in_tree 1 ]
  edge [ source 7 target 1 weight 2.0 in_tree 1 ]
]
