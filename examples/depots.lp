\ Build depots and size them now; ship once the demands are known.
Minimize
 cost: 300 build(north) + 260 build(south) + 4 size(north) + 5 size(south)
   + 2 ship(north,Assen) + 5 ship(north,Breda) + 4 ship(north,Zwolle)
   + 6 ship(south,Assen) + 1 ship(south,Breda) + 3 ship(south,Zwolle)
Subject To
 site(north): size(north) - 200 build(north) <= 0
 site(south): size(south) - 200 build(south) <= 0
 supply(north): ship(north,Assen) + ship(north,Breda) + ship(north,Zwolle) - size(north) <= 0
 supply(south): ship(south,Assen) + ship(south,Breda) + ship(south,Zwolle) - size(south) <= 0
 demand(Assen): ship(north,Assen) + ship(south,Assen) >= 40
 demand(Breda): ship(north,Breda) + ship(south,Breda) >= 60
 demand(Zwolle): ship(north,Zwolle) + ship(south,Zwolle) >= 50
Binaries
 build(north) build(south)
End
