package io.kappa.tickfile;

/** Which end of its bar a row's time is. */
public enum BarTime {
    END,
    START
}
