import java.lang.reflect.Modifier

// A type inside a package-private interface is public in its class file, yet no user can name it.
jApiClasses.removeIf { compared ->
  def outer = (compared.oldClass.present ? compared.oldClass : compared.newClass).get().declaringClass
  while (outer != null && Modifier.isPublic(outer.modifiers)) {
    outer = outer.declaringClass
  }
  outer != null && !Modifier.isProtected(outer.modifiers)
}
return jApiClasses
