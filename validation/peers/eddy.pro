// Time-harmonic eddy currents in current-driven massive conductors (rms phasors).
// Included by the case.pro that circuit.py writes, which defines the groups Dom, Metal, Outer
// and Part~{p}, the functions nu[], sigma[], w[], the circuit "Wiring" and the list Freqs().
//
//   J = sigma w (u - j omega a),    -div(nu w grad a) = J,    integral of J over a part = I
//
//   planar:        w = 1,          a = A_z,           u = volts per metre
//   axisymmetric:  w = 1/(2 pi r), a = 2 pi r A_phi,  u = volts per turn
//
// A "part" is all the metal of one material in one conductor. The parts of a conductor are
// wired in parallel across its current source. The mesh is second order, so BF_Node is the
// quadratic isoparametric (curved) basis.

Jacobian { { Name Plane; Case { { Region All; Jacobian Vol; } } } }
Integration { { Name Quad; Case { { Type Gauss; Case {
  { GeoElement Triangle2; NumberOfPoints 6; }
  { GeoElement Quadrangle2; NumberOfPoints 7; } } } } } }
Constraint { { Name Zero; Case { { Region Outer; Value 0; } } } }

FunctionSpace {
  { Name Potential; Type Form0;
    BasisFunction { { Name s; NameOfCoef an; Function BF_Node; Support Dom; Entity NodesOf[All]; } }
    Constraint { { NameOfCoef an; EntityType NodesOf; NameOfConstraint Zero; } } }
  { Name Terminals; Type Form0;      // one voltage and one current for each part and source
    BasisFunction { { Name c; NameOfCoef uc; Function BF_Region; Support Branches; Entity Branches; } }
    GlobalQuantity { { Name U; Type AliasOf; NameOfCoef uc; }
                     { Name I; Type AssociatedWith; NameOfCoef uc; } }
    Constraint { { NameOfCoef I; EntityType Region; NameOfConstraint Drive; } } }
}

Formulation { { Name Eddy; Type FemEquation;
  Quantity { { Name a; Type Local; NameOfSpace Potential; }
             { Name u; Type Local; NameOfSpace Terminals; }
             { Name U; Type Global; NameOfSpace Terminals[U]; }
             { Name I; Type Global; NameOfSpace Terminals[I]; } }
  Equation {
    // Ampere's law
    Integral { [ nu[] * w[] * Dof{d a}, {d a} ];       In Dom;   Jacobian Plane; Integration Quad; }
    Integral { DtDof [ sigma[] * w[] * Dof{a}, {a} ];  In Metal; Jacobian Plane; Integration Quad; }
    Integral { [ -sigma[] * w[] * Dof{u}, {a} ];       In Metal; Jacobian Plane; Integration Quad; }
    // the current of each part
    Integral { DtDof [ -sigma[] * w[] * Dof{a}, {u} ]; In Metal; Jacobian Plane; Integration Quad; }
    Integral { [ sigma[] * w[] * Dof{u}, {u} ];        In Metal; Jacobian Plane; Integration Quad; }
    GlobalTerm { [ -Dof{I}, {U} ]; In Metal; }
    // Kirchhoff's laws
    GlobalEquation { Type Network; NameOfConstraint Wiring;
      { Node {I}; Loop {U}; Equation {I}; In Metal; }
      { Node {I}; Loop {U}; Equation {U}; In Sources; } }
  } } }

Resolution { { Name Sweep;
  System { { Name S; NameOfFormulation Eddy; Type ComplexValue; Frequency Freqs(0); } }
  Operation { For i In {0:#Freqs()-1}
    SetFrequency[S, Freqs(i)]; Generate[S]; Solve[S]; PostOperation[Report];
  EndFor } } }

PostProcessing { { Name Results; NameOfFormulation Eddy; Quantity {
  { Name volts; Value { Term { [ {U} ]; In Metal; } } } } } }

PostOperation { { Name Report; NameOfPostProcessing Results; Operation {
  For p In {0:NPart-1}
    Print[ volts, OnRegion Part~{p}, Format Table, File >> "volts.txt" ];
  EndFor } } }
