-- listForm is ten times as fast as toString.
showone = Poly -> print toString listForm Poly;

showall = Polys -> (
    print("polynomials: " | toString(#Polys));
    scan(Polys, showone));
