-- What GHDL has gates of its own for, with names that Verilog reserves.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity Operators is
    port (
        clk, input : in std_logic;
        a, b : in std_logic_vector(7 downto 0);
        n : in std_logic_vector(2 downto 0);
        op : in std_logic_vector(3 downto 0);
        output, m, first : out std_logic_vector(7 downto 0);
        big : out std_logic_vector(47 downto 0)
    );
end entity;

architecture rtl of Operators is
    type up_t is array (0 to 7) of std_logic_vector(7 downto 0);
    signal up : up_t := (x"10", x"21", x"32", x"43", x"54", x"65", x"76", x"87");
    signal reg, wire : signed(7 downto 0) := x"01";
    signal word : std_logic_vector(7 downto 0) := x"00";
    signal k : natural range 0 to 7 := 0;
begin
    wire <= signed(b) or x"01";
    k <= to_integer(unsigned(n));
    process (all) begin
        reg <= signed(a);
        case op is
            when x"0" => reg <= signed(a) mod wire;
            when x"1" => reg <= signed(a) rem wire;
            when x"2" => reg <= signed(a) / wire;
            when x"3" => reg <= abs signed(a);
            when x"4" => reg <= -signed(a);
            when x"5" => reg <= signed(rotate_left(unsigned(a), k));
            when x"6" => reg <= signed(rotate_right(unsigned(a), k));
            when x"7" => reg <= minimum(signed(a), signed(b));
            when x"8" => reg <= resize(signed(a(3 downto 0)), 8);
            when x"9" => reg <= shift_right(signed(a), k);
            when x"A" => reg(k) <= input;
            when x"B" => reg(3 downto 0) <= (xor a) & (and a) & (or b) & a(k);
            when x"C" => reg <= signed(a nand b);
            when x"D" => if signed(a) >= signed(b) then reg <= x"55"; end if;
            when others => null;
        end case;
    end process;

    process (clk) begin
        if rising_edge(clk) then
            if input = '1' and op = x"0" then up(to_integer(unsigned(a(2 downto 0)))) <= b; end if;
            word <= up(k);
        end if;
    end process;

    process (clk)
        variable cells : up_t := (others => x"00");
    begin
        if rising_edge(clk) then
            if input = '1' then cells(to_integer(unsigned(a(2 downto 0)))) := b; end if;
            first <= cells(k);
        end if;
    end process;

    output <= std_logic_vector(reg);
    m <= word;
    big <= std_logic_vector(x"123456789ABC" + unsigned(a));
end architecture;
