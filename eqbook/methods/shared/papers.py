"""The papers, by the short names with which a formula's source cites them."""

PAPERS = {
    "Bornt": "Bornt, 1989: the paper on calculating activation energy with Lotus 1-2-3 and "
    "FORTRAN, written under US DOE contract DE-AC09-88SR18035.",
    "Choi (ten-degree rule)": "Choi (KHNP): Confirmation for activation energy of the equipment "
    "under 10-degree rule.",
    "Choi (weighted temperature)": "Choi (KHNP): Comparison for the calculation methods of a "
    "weighted average temperature.",
    "Park (Viton)": "Park, Jeong and Jang (KEPRI): The design life calculation of non-metallic "
    "parts in mechanical components using Canadian analysis practice.",
    "Park (neoprene)": "Park, Kim, Jeong, Jang and Hwang (KEPRI): The comparison of System 1000 "
    "analysis and type testing for neoprene gasket environmental qualification.",
}
