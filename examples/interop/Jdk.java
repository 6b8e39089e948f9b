// Java's own providers, over JSON lines:  rsalab interop 'java examples/interop/Jdk.java'

import java.math.BigInteger;
import java.security.*;
import java.security.interfaces.RSAPrivateCrtKey;
import java.security.spec.*;
import java.util.*;
import java.util.regex.*;
import javax.crypto.Cipher;

public class Jdk {
    static final HexFormat HEX = HexFormat.of();

    public static void main(String[] arguments) {
        for (Scanner lines = new Scanner(System.in); lines.hasNextLine(); ) {
            // Java has no JSON reader. In a request, no name occurs twice, and no value holds a quotation mark.
            Map<String, String> request = new HashMap<>();
            Matcher field = Pattern.compile("\"(\\w+)\": ?(?:\"([^\"]*)\"|(\\d+))").matcher(lines.nextLine());
            while (field.find()) request.put(field.group(1), Objects.requireNonNullElse(field.group(2), field.group(3)));
            try {
                System.out.println(answer(request));
            } catch (GeneralSecurityException | InvalidParameterException error) {
                System.out.println("{\"error\": \"" + error.toString().replaceAll("[\"\\\\\\s]", " ") + "\"}");
            }
        }
    }

    static String answer(Map<String, String> request) throws GeneralSecurityException {
        String[] name = request.get("function").split("_");
        if (name[0].equals("keygen")) {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
            generator.initialize(Integer.parseInt(request.get("bits")));
            var key = (RSAPrivateCrtKey) generator.generateKeyPair().getPrivate();
            return "{\"key\": {\"n\": \"%s\", \"e\": \"%s\", \"d\": \"%s\", \"p\": \"%s\", \"q\": \"%s\"}}".formatted(
                key.getModulus(), key.getPublicExponent(), key.getPrivateExponent(), key.getPrimeP(), key.getPrimeQ());
        }
        if (name[1].equals("int")) return "{\"skip\": true}";

        KeyFactory factory = KeyFactory.getInstance("RSA");
        byte[] der = Base64.getDecoder().decode(request.get("pem").replaceAll("-----[A-Z ]+-----|\\\\n", ""));
        PrivateKey privateKey = factory.generatePrivate(new PKCS8EncodedKeySpec(der));
        PublicKey publicKey = factory.generatePublic(
            new RSAPublicKeySpec(new BigInteger(request.get("n")), new BigInteger(request.get("e"))));
        byte[] input = HEX.parseHex(request.get("input"));
        boolean isPkcs1 = name[1].equals("pkcs1");

        if (name[0].endsWith("crypt")) {
            // Despite its name, this OAEP uses SHA-1 in MGF1. The table of results shows that.
            Cipher cipher = Cipher.getInstance(isPkcs1 ? "RSA/ECB/PKCS1Padding" : "RSA/ECB/OAEPWithSHA-256AndMGF1Padding");
            if (name[0].equals("encrypt")) cipher.init(Cipher.ENCRYPT_MODE, publicKey);
            else cipher.init(Cipher.DECRYPT_MODE, privateKey);
            return "{\"output\": \"" + HEX.formatHex(cipher.doFinal(input)) + "\"}";
        }
        Signature scheme = Signature.getInstance(isPkcs1 ? "SHA256withRSA" : "RSASSA-PSS");
        if (!isPkcs1) scheme.setParameter(new PSSParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA256, 32, 1));
        if (name[0].equals("sign")) scheme.initSign(privateKey);
        else scheme.initVerify(publicKey);
        scheme.update(input);
        return name[0].equals("sign")
            ? "{\"output\": \"" + HEX.formatHex(scheme.sign()) + "\"}"
            : "{\"valid\": " + scheme.verify(HEX.parseHex(request.get("signature"))) + "}";
    }
}
